import { type ReactElement, useEffect, useRef, useState } from 'react'
import type { Uploads } from '../../react/index.js'
import { focusComposer } from '../composer/focus-composer.js'
import { Icon } from '../icon.js'
import { useSettings } from '../settings.js'
import { useCanAttach } from './use-can-attach.js'

/** Attaches the files that are dropped or pasted on its parent, and covers that while they are dragged over it. */
export function DropZone({ uploads, disabled }: { uploads: Uploads; disabled?: boolean }): ReactElement {
  const { labels } = useSettings()
  const enabled = useCanAttach() && !disabled
  const cover = useRef<HTMLDivElement>(null)
  const [over, setOver] = useState(false)

  useEffect(() => {
    const panel = cover.current?.parentElement
    if (!panel || !enabled) return

    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return
      event.preventDefault()
      // Once it shows, the cover is all that the pointer can leave.
      if (event.type !== 'dragleave' || event.target === cover.current) setOver(/enter|over/.test(event.type))
      if (event.type !== 'drop') return
      uploads.add(event.dataTransfer.files)
      focusComposer(panel ?? null)
    }

    function onPaste(event: ClipboardEvent): void {
      const data = event.clipboardData
      // Office apps put a picture of the copied text beside it. The text is what is meant.
      if (!data?.files?.length || (data.getData('text/html') && data.getData('text/plain'))) return
      event.preventDefault()
      uploads.add(data.files)
    }

    const hide = (): void => setOver(false)
    for (const type of DRAG_EVENTS) panel.addEventListener(type, onDrag)
    panel.addEventListener('paste', onPaste)
    // There are no pointer events during a drag, so one tells of a drag that ended unseen.
    panel.addEventListener('pointermove', hide)
    return () => {
      for (const type of DRAG_EVENTS) panel.removeEventListener(type, onDrag)
      panel.removeEventListener('paste', onPaste)
      panel.removeEventListener('pointermove', hide)
    }
  }, [enabled, uploads])

  return (
    <div ref={cover} className="tw-drop" hidden={!(over && enabled)}>
      {over && (
        <>
          <Icon name="paperclip" />
          {labels.dropFiles}
        </>
      )}
    </div>
  )
}

const DRAG_EVENTS = ['dragenter', 'dragover', 'dragleave', 'drop'] as const
