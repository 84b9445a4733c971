import { type ReactElement, useRef } from 'react'
import type { Uploads } from '../../react/index.js'
import { IconButton } from '../icon-button.js'
import { useSettings } from '../settings.js'
import { useCanAttach } from './use-can-attach.js'

/** Opens the file picker. It names no `accept`: a text file may have any ending, and the server judges by the bytes. */
export function AttachButton({ uploads, disabled }: { uploads: Uploads; disabled?: boolean }): ReactElement | null {
  const { labels } = useSettings()
  const picker = useRef<HTMLInputElement>(null)
  if (!useCanAttach()) return null
  return (
    <>
      <IconButton icon="paperclip" label={labels.attach} disabled={disabled} onClick={() => picker.current?.click()} />
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        disabled={disabled}
        onChange={({ currentTarget }) => {
          uploads.add(currentTarget.files ?? [])
          // Or picking the same file again would be no change.
          currentTarget.value = ''
        }}
      />
    </>
  )
}
