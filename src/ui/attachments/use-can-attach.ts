import { useEffect, useState } from 'react'
import { useClient } from '../../react/record-scope.js'
import type { ChatError } from '../../schema/errors.js'
import { useSettings } from '../settings.js'

/** Whether the app and its server allow attachments. Most servers do, so it is true until one says otherwise. */
export function useCanAttach(): boolean {
  const { attachments } = useSettings().features
  const { files } = useClient()
  const [refusing, setRefusing] = useState<unknown>()
  useEffect(() => {
    if (!attachments) return
    files.limits().then(
      (limits) => limits || setRefusing(files),
      ({ status }: ChatError) => status === 404 && setRefusing(files),
    )
  }, [attachments, files])
  return attachments && refusing !== files
}
