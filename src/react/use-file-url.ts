import { useEffect, useState } from 'react'
import type { ChatError } from '../schema/errors.js'
import { type Attachment, IMAGE_TYPES, PDF_TYPE, TEXT_TYPE } from '../schema/files.js'
import { useClient } from './record-scope.js'
import { useLatest } from './use-latest.js'

/** Empty while the file loads. */
export interface FileUrl {
  /** A `blob:` URL, valid while the component is mounted. Nothing can run from it: SVG and HTML are plain text. */
  url?: string
  blob?: Blob
  error?: ChatError
}

/** An attachment, or a local file, for `src` and `href`. Undefined loads nothing. */
export function useFileUrl(source: Attachment | Blob | undefined): FileUrl {
  const { files } = useClient()
  const latest = useLatest(source)
  const key = source && 'fileId' in source ? source.fileId : source
  const [loaded, setLoaded] = useState<{ key: unknown; result: FileUrl }>()

  useEffect(() => {
    const wanted = latest.current
    if (!wanted) return
    const unmounted = new AbortController()
    const { signal } = unmounted
    const reading = 'fileId' in wanted ? files.read(wanted, signal) : Promise.resolve(wanted)
    reading
      .then((bytes) => {
        if (signal.aborted) return
        // A blob URL has the page's origin and none of the server's headers, so its type is all that guards it.
        const type = [...IMAGE_TYPES, PDF_TYPE].includes(bytes.type) ? bytes.type : TEXT_TYPE
        const blob = bytes.slice(0, bytes.size, type)
        const url = URL.createObjectURL(blob)
        signal.addEventListener('abort', () => {
          URL.revokeObjectURL(url)
          setLoaded(undefined)
        })
        setLoaded({ key, result: { url, blob } })
      })
      .catch((error: ChatError) => signal.aborted || setLoaded({ key, result: { error } }))
    return () => unmounted.abort()
  }, [files, key, latest])

  return loaded && loaded.key === key ? loaded.result : {}
}
