/** What a provider or a model asks for one call. A credit is a million microcredits. */
export interface ChargeDraft {
  amount_microcredits: number
  /** Who pays. @default the caller */
  user_id?: string
  /** A line is charged once per `ref`. @default an id of the call or the job */
  ref?: string
  note?: string
  metadata?: Record<string, unknown>
}

/** A draft as the service hands it to the balance: checked, whole, and with its payer and `ref`. */
export interface ChargeLine extends ChargeDraft {
  user_id: string
  ref: string
}
