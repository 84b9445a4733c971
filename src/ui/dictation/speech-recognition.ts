/** What is used of the Web Speech API, which TypeScript's DOM types leave out. */
export interface Recognition {
  lang: string
  continuous: boolean
  interimResults: boolean
  onresult: ((event: { results: SpeechRecognitionResultList }) => void) | null
  onerror: ((event: { error: string }) => void) | null
  onend: (() => void) | null
  start(): void
  /** Ends once what was heard has been recognised. */
  stop(): void
  abort(): void
}

type RecognitionClass = new () => Recognition

/** Undefined where the browser has none. */
export function recognitionClass(): RecognitionClass | undefined {
  const scope = globalThis as { SpeechRecognition?: RecognitionClass; webkitSpeechRecognition?: RecognitionClass }
  return scope.SpeechRecognition ?? scope.webkitSpeechRecognition
}
