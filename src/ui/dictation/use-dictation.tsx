import { type KeyboardEvent, type ReactNode, type RefObject, useState, useSyncExternalStore } from 'react'
import type { Draft } from '../../react/index.js'
import { isImeKey } from '../composer/keyboard.js'
import { IconButton } from '../icon-button.js'
import type { ComposerLabels } from '../labels/composer.js'
import { onDemand } from '../on-demand.js'
import { useSettings } from '../settings.js'
import { recognitionClass } from './speech-recognition.js'

const Listener = onDemand(async () => (await import('./listener.js')).Listener)
const subscribe = () => () => {}

interface Dictation {
  button: ReactNode
  /** What went wrong, if anything did. */
  notice: ReactNode
  listening: boolean
  /** Stops at once. What is in the field stays. */
  cancel(): void
  /** For the field: Escape ends the listening. */
  onKeyDown(event: KeyboardEvent): void
}

type State = { draft: Draft; phase?: 'listening' | 'finishing'; problem?: keyof ComposerLabels }

/** Speech to text for a composer. It ends with its draft, so words never land in another chat. */
export function useDictation(field: RefObject<HTMLTextAreaElement | null>, draft: Draft, disabled = false): Dictation {
  const { labels, features } = useSettings()
  const isSupported = useSyncExternalStore(
    subscribe,
    () => recognitionClass() !== undefined,
    () => false,
  )
  const [state, setState] = useState<State>()
  if (state && (state.draft !== draft || disabled || !features.dictation)) setState(undefined)
  const { phase, problem } = state ?? {}
  const listening = phase === 'listening'

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || !listening || isImeKey(event)) return
    event.preventDefault()
    setState({ draft, phase: 'finishing' })
  }

  return {
    listening,
    onKeyDown,
    cancel: () => setState(undefined),
    button: isSupported && features.dictation && (
      <IconButton
        className="tw-icon-button tw-dictate"
        icon="mic"
        label={labels.dictate}
        aria-pressed={listening}
        disabled={disabled}
        onKeyDown={onKeyDown}
        onClick={() => setState({ draft, phase: listening ? 'finishing' : phase ? undefined : 'listening' })}
      />
    ),
    notice: phase ? (
      <Listener field={field} finishing={!listening} onEnd={(ended) => setState({ draft, problem: ended })} />
    ) : (
      problem && (
        <p className="tw-composer-problem" role="alert">
          <bdi>{labels[problem]}</bdi>
        </p>
      )
    ),
  }
}
