import { refusal } from '../../schema/errors.js'
import type { ChargeDraft, ChargeLine } from './charge.js'

/** A price as whole microcredits, rounded up. */
export function roundedAmount(amount: unknown, name = 'amount_microcredits'): number {
  const hasFraction = typeof amount === 'number' && amount > 0 && !Number.isInteger(amount)
  // 100 * 1.1 is a hair over 110, which must not become 111.
  return wholeAmount(hasFraction ? Math.ceil(Number(amount.toPrecision(15))) : amount, name)
}

export function wholeAmount(amount: unknown, name = 'amount_microcredits'): number {
  if (typeof amount === 'number' && Number.isSafeInteger(amount) && amount >= 0) return Math.abs(amount)
  const given = typeof amount === 'number' ? amount : `of type ${typeof amount}`
  throw refusal(
    'invalid_request',
    `${name} must be a whole number from 0 to ${Number.MAX_SAFE_INTEGER}, but is ${given}.`,
  )
}

export function checkedText(text: unknown, name: string): string {
  if (typeof text === 'string' && text !== '') return text
  throw refusal('invalid_request', `${name} must be a text that is not empty.`)
}

/** A line with only its own fields, as it will be after it has been stored. */
export function checkedLine({ user_id, ref, amount_microcredits, note, metadata }: ChargeLine): ChargeLine {
  if (note != null && typeof note !== 'string') throw refusal('invalid_request', 'note must be a text.')
  return {
    user_id: checkedText(user_id, 'user_id'),
    ref: checkedText(ref, 'ref'),
    amount_microcredits: wholeAmount(amount_microcredits),
    ...(note != null && { note }),
    ...(metadata != null && { metadata: asJson(metadata) }),
  }
}

/** Completes a draft, rounds it and checks it. */
export function lineOf(draft: ChargeDraft, defaults: Pick<ChargeLine, 'user_id' | 'ref'>): ChargeLine {
  return checkedLine({
    ...draft,
    user_id: draft.user_id ?? defaults.user_id,
    ref: draft.ref ?? defaults.ref,
    amount_microcredits: roundedAmount(draft.amount_microcredits),
  })
}

function asJson(metadata: Record<string, unknown>): Record<string, unknown> {
  try {
    if (typeof metadata === 'object' && !Array.isArray(metadata)) return JSON.parse(JSON.stringify(metadata))
  } catch {
    // Refused below.
  }
  throw refusal('invalid_request', 'metadata must be an object that JSON can hold.')
}
