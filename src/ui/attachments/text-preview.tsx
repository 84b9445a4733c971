import { type ReactElement, useEffect, useMemo, useState } from 'react'
import { decodeText } from '../../schema/files.js'

/** More would be slow to lay out. The download has all of it. */
const SHOWN_LENGTH = 100_000

export function TextPreview({
  blob,
  encoding,
  labelledBy,
}: {
  blob: Blob
  encoding: string
  labelledBy: string
}): ReactElement {
  const [bytes, setBytes] = useState<Uint8Array>()
  useEffect(() => {
    void blob.arrayBuffer().then((buffer) => setBytes(new Uint8Array(buffer)))
  }, [blob])
  const text = useMemo(() => (bytes ? decodeText(bytes, encoding) : ''), [bytes, encoding])
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the keyboard must reach it
    <section className="tw-preview-text" aria-labelledby={labelledBy} dir="auto" tabIndex={0}>
      {text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text}
    </section>
  )
}
