import type { ChatRow } from '../../react/index.js'
import { type ChatLabels, fillLabel } from '../labels/index.js'

export type Usage = Pick<ChatRow, 'contextTokens' | 'contextWindow' | 'costUsd'>

/** Each text is absent when the server has not said enough for it. */
interface FormattedUsage {
  /** Of the window, from 0 to 1. */
  share: number
  percent?: string
  tokens?: string
  cost?: string
}

export function formatUsage(usage: Usage, labels: ChatLabels, locale: string | undefined): FormattedUsage {
  const { contextTokens, contextWindow, costUsd } = usage
  // A fraction of a cent, or of a percent, is not shown as nothing.
  const format = (value: number, options: Intl.NumberFormatOptions): string =>
    value.toLocaleString(locale, value > 0 && value < 0.01 ? { ...options, maximumSignificantDigits: 1 } : options)

  const cost = costUsd === undefined ? undefined : format(costUsd, { style: 'currency', currency: 'USD' })
  if (contextTokens === undefined) return { share: 0, cost }
  const used = format(contextTokens, {})
  if (!contextWindow) return { share: 0, cost, tokens: fillLabel(labels.tokens, { used }) }
  const share = Math.min(1, contextTokens / contextWindow)
  const tokens = fillLabel(labels.tokensOfWindow, { used, window: format(contextWindow, {}) })
  return { share, cost, tokens, percent: format(share, { style: 'percent' }) }
}
