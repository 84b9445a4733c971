/** What the UI offers. Each is on unless it is set to `false`. */
export interface ChatFeatures {
  /** Editing a question, and switching between its versions. */
  edit: boolean
  /** Asking for another answer, and switching between them. */
  regenerate: boolean
  reasoning: boolean
  sources: boolean
  /** "Always allow", beside Approve and Deny. Which tools ask is the server's choice. */
  alwaysAllow: boolean
  /** Thumbs up and down. */
  feedback: boolean
  attachments: boolean
  /** Sending while an answer is under way. */
  queue: boolean
  /** Context used and cost, with "Compact now". */
  meter: boolean
  /** Offered only where the browser has speech recognition. */
  dictation: boolean
  search: boolean
  pin: boolean
  export: boolean
}

export const DEFAULT_FEATURES: ChatFeatures = {
  edit: true,
  regenerate: true,
  reasoning: true,
  sources: true,
  alwaysAllow: true,
  feedback: true,
  attachments: true,
  queue: true,
  meter: true,
  dictation: true,
  search: true,
  pin: true,
  export: true,
}

export function withDefaultFeatures(features: Partial<ChatFeatures> = {}): ChatFeatures {
  const given = Object.entries(features).filter(([, value]) => value !== undefined)
  return { ...DEFAULT_FEATURES, ...Object.fromEntries(given) }
}
