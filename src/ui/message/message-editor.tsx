import { type KeyboardEvent, type ReactElement, useContext, useId, useRef } from 'react'
import type { ChatMessage } from '../../react/index.js'
import { useBeforePaint } from '../../react/use-before-paint.js'
import { isLongerThan, MAX_CONTENT_LENGTH } from '../../schema/limits.js'
import { isImeKey, isSendKey } from '../composer/keyboard.js'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'
import { RunningContext, type ThreadControls } from '../thread/thread-context.js'
import { useEdit } from './use-edit.js'

interface MessageEditorProps {
  message: ChatMessage
  thread: ThreadControls
  onClose: () => void
}

/** Stands in a question's place. Saving changes a queued one, and asks a stored one again as a new branch. */
export function MessageEditor({ message, thread, onClose }: MessageEditorProps): ReactElement {
  const { labels, locale, features } = useSettings()
  const running = useContext(RunningContext)
  const refused = thread.refused?.messageId === message.id ? thread.refused : undefined
  const { text, change, discard, submit } = useEdit(message, thread, refused?.text ?? message.content)
  const box = useRef<HTMLDivElement>(null)
  const problemId = useId()

  // A queued message may go out while it is edited. The text stays, and can be saved once its turn is over.
  const queued = message.status === 'queued'
  const isFree = queued || (features.edit && !running && message.createdAt !== undefined)
  const tooLong = isLongerThan(text, MAX_CONTENT_LENGTH)
  const hasContent = text.trim() !== '' || message.parts.some((part) => part.type === 'file')
  const canSave = isFree && hasContent && !tooLong && !thread.disabled

  useBeforePaint(() => {
    const field = box.current?.querySelector('textarea')
    if (!box.current || !field) return
    field.setSelectionRange(field.value.length, field.value.length)
    field.focus({ preventScroll: true })
    field.scrollTop = field.scrollHeight
    // jsdom has no `scrollIntoView`, and apps test in it.
    box.current.scrollIntoView?.({ block: 'nearest' })
  }, [])

  function close(): void {
    discard()
    if (refused) thread.setRefused(undefined)
    onClose()
  }

  function save(): void {
    if (!canSave) return
    close()
    if (text === message.content) return
    if (!queued) thread.moveOn()
    void submit()
  }

  function onEnter(event: KeyboardEvent): void {
    if (!isSendKey(event)) return
    event.preventDefault()
    save()
  }

  function onEscape(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return
    // A popup or a dialog around the chat stays open.
    event.stopPropagation()
    if (isImeKey(event)) return
    event.preventDefault()
    close()
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it hears the keys of its field and its buttons
    <div ref={box} className="tw-editor" onKeyDown={onEscape}>
      <div className="tw-field" data-text={text}>
        <textarea
          className="tw-editor-text"
          rows={1}
          dir="auto"
          aria-label={labels.editField}
          aria-invalid={tooLong || undefined}
          aria-describedby={tooLong ? problemId : undefined}
          value={text}
          onChange={(event) => change(event.target.value)}
          onKeyDown={onEnter}
        />
      </div>
      {tooLong && (
        <p id={problemId} className="tw-composer-problem" role="alert">
          {fillLabel(labels.tooLong, { limit: MAX_CONTENT_LENGTH.toLocaleString(locale) })}
        </p>
      )}
      <div className="tw-editor-row">
        <button type="button" className="tw-button" onClick={close}>
          {labels.cancelEdit}
        </button>
        <button type="button" className="tw-button" data-variant="primary" aria-disabled={!canSave} onClick={save}>
          {labels.saveEdit}
        </button>
      </div>
    </div>
  )
}
