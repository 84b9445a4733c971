/** The strings of the composer. */
export interface ComposerLabels {
  /** Names the text field. */
  message: string
  placeholder: string
  send: string
  stop: string
  /** Takes `{limit}`. */
  tooLong: string
  model: string
  mock: string
  mockHint: string
  /** In place of a part whose code did not arrive. */
  partFailed: string

  dictate: string
  /** The placeholder during dictation. */
  listening: string
  dictationDenied: string
  dictationNoMicrophone: string
  dictationNoSpeech: string
  dictationOffline: string
  dictationFailed: string

  /** Names the meter. Takes `{used}`: a percentage if the window is known, or else the tokens or the cost. */
  usage: string
  context: string
  /** Takes `{used}` and `{window}`. */
  tokensOfWindow: string
  /** Takes `{used}`. */
  tokens: string
  cost: string
  compactNow: string
  compactHint: string
  compacting: string
  compactDone: string
  compactUnchanged: string
}

export const COMPOSER_LABELS: ComposerLabels = {
  message: 'Message',
  placeholder: 'Ask anything',
  send: 'Send',
  stop: 'Stop',
  tooLong: 'This is too long to send. The limit is {limit} characters.',
  model: 'Model',
  mock: 'Mock',
  mockHint: 'Answers come from a script, not from a real model.',
  partFailed: 'This could not be loaded. Try again, or reload the page.',

  dictate: 'Dictate',
  listening: 'Listening…',
  dictationDenied: 'The microphone is blocked. Allow it for this site in your browser’s settings.',
  dictationNoMicrophone: 'No microphone was found.',
  dictationNoSpeech: 'Nothing was heard. Try again.',
  dictationOffline: 'The browser could not reach its speech service.',
  dictationFailed: 'Dictation is not available in this browser or language.',

  usage: 'Usage: {used}',
  context: 'Context used',
  tokensOfWindow: '{used} of {window} tokens',
  tokens: '{used} tokens',
  cost: 'Cost of this chat',
  compactNow: 'Compact now',
  compactHint: 'Summarises the earlier messages.',
  compacting: 'Summarising…',
  compactDone: 'Earlier messages were summarised.',
  compactUnchanged: 'There is nothing to compact yet.',
}
