import { type KeyboardEvent, type MouseEvent, type ReactElement, type ReactNode, useId, useRef } from 'react'
import { type Attachment, type Draft, type Uploads, useDraft, useUploads } from '../../react/index.js'
import { useBeforePaint } from '../../react/use-before-paint.js'
import { isLongerThan, MAX_CONTENT_LENGTH } from '../../schema/limits.js'
import { AttachButton } from '../attachments/attach-button.js'
import { AttachmentTray } from '../attachments/attachment-tray.js'
import { useDictation } from '../dictation/use-dictation.js'
import { IconButton } from '../icon-button.js'
import { fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'
import { focusComposer } from './focus-composer.js'
import { isSendKey } from './keyboard.js'

export interface ComposerProps {
  /** `useChat().draft`. It is cleared on send. */
  draft: Draft
  /** `useChat().uploads`. Without it, no files can be attached. */
  uploads?: Uploads
  /** An answer is under way: Stop is offered, and what is sent now waits its turn, unless `queue` is off. */
  running?: boolean
  disabled?: boolean
  onSend: (content: string, options?: { attachments?: Attachment[] }) => void
  onStop: () => void
  /** Controls for the row under the text, such as a `ModelPicker`. */
  children?: ReactNode
}

/** The growing text field, with Send and Stop. It is no `<form>`, so it may stand inside one of the app's. */
export function Composer(props: ComposerProps): ReactElement {
  const { draft, uploads, running, disabled, onSend, onStop, children } = props
  const { labels, locale, features } = useSettings()
  const [text, setText] = useDraft(draft)
  const box = useRef<HTMLDivElement>(null)
  const field = useRef<HTMLTextAreaElement>(null)
  const dictation = useDictation(field, draft, disabled)
  const problemId = useId()
  const files = useUploads(uploads)
  const blank = text.trim() === '' && files.length === 0
  const uploaded = files.every(({ status }) => status === 'ready')
  const tooLong = isLongerThan(text, MAX_CONTENT_LENGTH)
  const canSend = !disabled && !blank && !tooLong && uploaded && (!running || features.queue)

  // Stop becomes a disabled Send when the answer ends, and a disabled button drops the focus.
  useBeforePaint(() => {
    if (!running && box.current?.querySelector('.tw-send:disabled:focus')) focusComposer(box.current)
  }, [running])

  function send(): void {
    if (!canSend) return
    dictation.cancel()
    setText('')
    onSend(text, { attachments: uploads?.take() })
    focusComposer(box.current)
  }

  function stop(event: MouseEvent): void {
    // Stop appears under the second click of a double click on Send.
    if (event.detail > 1) return
    onStop()
    focusComposer(box.current)
  }

  function onKeyDown(event: KeyboardEvent): void {
    dictation.onKeyDown(event)
    if (!isSendKey(event)) return
    event.preventDefault()
    send()
  }

  return (
    <div ref={box} className="tw-composer" data-disabled={disabled ? '' : undefined}>
      {uploads && <AttachmentTray uploads={uploads} />}
      <div className="tw-field" data-text={text}>
        <textarea
          ref={field}
          className="tw-textarea"
          rows={1}
          dir={text ? 'auto' : undefined}
          aria-label={labels.message}
          aria-invalid={tooLong || undefined}
          aria-describedby={tooLong ? problemId : undefined}
          placeholder={dictation.listening ? labels.listening : labels.placeholder}
          disabled={disabled}
          value={text}
          onChange={(event) => setText(event.target.value)}
          onKeyDown={onKeyDown}
        />
      </div>
      {tooLong && (
        <p id={problemId} className="tw-composer-problem" role="alert">
          {fillLabel(labels.tooLong, { limit: MAX_CONTENT_LENGTH.toLocaleString(locale) })}
        </p>
      )}
      {dictation.notice}
      <div className="tw-composer-row">
        <div className="tw-composer-tools">
          {uploads && <AttachButton uploads={uploads} disabled={disabled} />}
          {children}
        </div>
        {dictation.button}
        {running && canSend && (
          <IconButton className="tw-icon-button tw-stop" icon="stop" label={labels.stop} onClick={stop} />
        )}
        {running && !canSend ? (
          <IconButton className="tw-send" icon="stop" label={labels.stop} onClick={stop} />
        ) : (
          <IconButton className="tw-send" icon="arrowUp" label={labels.send} disabled={!canSend} onClick={send} />
        )}
      </div>
    </div>
  )
}
