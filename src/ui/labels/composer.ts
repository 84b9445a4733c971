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
}
