import type { ReactElement } from 'react'
import type { UseChatResult } from '../../react/index.js'
import { onDemand } from '../on-demand.js'

export interface UsageMeterProps {
  /** What `useChat` gives. */
  chat: UseChatResult
  /** The figures are shown, but the chat cannot be compacted. */
  disabled?: boolean
}

const Meter = onDemand(async () => (await import('./meter.js')).Meter, { optional: true })

/** A ring for how full the context is, which opens to the figures and "Compact now". Nothing until there is usage. */
export function UsageMeter({ chat, disabled = false }: UsageMeterProps): ReactElement | null {
  const { contextTokens, contextWindow, costUsd } = chat.chat ?? {}
  if (!contextTokens && !costUsd) return null
  return (
    <Meter
      key={chat.chatId}
      contextTokens={contextTokens}
      contextWindow={contextWindow}
      costUsd={costUsd}
      compacting={chat.compacting}
      canCompact={!disabled && chat.status !== 'submitted' && chat.status !== 'streaming'}
      onCompact={chat.compact}
    />
  )
}
