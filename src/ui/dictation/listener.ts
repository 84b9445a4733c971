import { type RefObject, useEffect, useRef } from 'react'
import { useBeforePaint } from '../../react/use-before-paint.js'
import { useLatest } from '../../react/use-latest.js'
import type { ComposerLabels } from '../labels/composer.js'
import { useSettings } from '../settings.js'
import { PhraseWriter } from './phrase-writer.js'
import { type Recognition, recognitionClass } from './speech-recognition.js'

const PROBLEMS: Record<string, keyof ComposerLabels> = {
  'not-allowed': 'dictationDenied',
  'audio-capture': 'dictationNoMicrophone',
  'no-speech': 'dictationNoSpeech',
  network: 'dictationOffline',
}

interface ListenerProps {
  field: RefObject<HTMLTextAreaElement | null>
  /** Stop listening, but write what has been said. */
  finishing: boolean
  onEnd: (problem?: keyof ComposerLabels) => void
}

/** Writes speech into the field for as long as it is mounted. */
export function Listener({ field, finishing, onEnd }: ListenerProps): null {
  const { locale } = useSettings()
  const latest = useLatest({ locale, onEnd })
  const running = useRef<Recognition | undefined>(undefined)

  // Not a passive effect: no word may arrive between a send and the cleanup.
  useBeforePaint(() => {
    const element = field.current
    const RecognitionClass = recognitionClass()
    if (!element || !RecognitionClass) return
    const recognition = new RecognitionClass()
    recognition.lang = latest.current.locale ?? (element.closest<HTMLElement>('[lang]')?.lang || navigator.language)
    recognition.continuous = true
    recognition.interimResults = true
    recognition.onresult = writeResultsTo(element)
    recognition.onend = () => latest.current.onEnd()
    recognition.onerror = ({ error }) => {
      recognition.onend = null
      latest.current.onEnd(error === 'aborted' ? undefined : (PROBLEMS[error] ?? 'dictationFailed'))
    }
    running.current = recognition
    try {
      recognition.start()
    } catch {
      latest.current.onEnd('dictationFailed')
    }
    return () => {
      recognition.onresult = recognition.onerror = recognition.onend = null
      recognition.abort()
    }
  }, [field, latest])

  useEffect(() => {
    if (finishing) running.current?.stop()
  }, [finishing])

  return null
}

/** Results are some final phrases, which never change again, and then the pieces of the one being spoken. */
function writeResultsTo(field: HTMLTextAreaElement): Recognition['onresult'] {
  let writer = new PhraseWriter(field)
  let finals = 0
  return ({ results }) => {
    let interim = ''
    for (const result of Array.from(results).slice(finals)) {
      const transcript = result[0]?.transcript ?? ''
      if (result.isFinal) {
        writer.write(transcript)
        writer = new PhraseWriter(field)
        finals++
      } else interim += transcript
    }
    writer.write(interim)
  }
}
