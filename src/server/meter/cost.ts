import type { LanguageModel } from 'ai'
import { KNOWN_MODELS } from '../../models/known-models.js'
import { costAt, type Spending, sumUsage, type Usage } from '../../models/llm/usage.js'
import type { ModelPrice } from '../../models/routes/model.js'
import { CHATS } from '../../schema/chat.js'
import type { Transaction } from '../../store/store.js'

/** In US dollars, at the model's own `price` or its list price. A model with neither counts as 0. */
export function costOf(model: LanguageModel, usage: Usage): number {
  const { modelId, price = KNOWN_MODELS.get(modelId)?.price }: { modelId: string; price?: ModelPrice } =
    typeof model === 'string' ? { modelId: model } : model
  return (price && costAt(price, usage)) || 0
}

export function totalCost(spent: readonly Spending[]): number {
  return spent.reduce((total, { model, usage }) => total + costOf(model, sumUsage([usage])), 0)
}

export async function addCost(tx: Transaction, chatId: string, usd = 0): Promise<void> {
  const chat = usd > 0 && (await tx.get(CHATS, chatId))
  if (chat) await tx.update(CHATS, chatId, { costUsd: Number(chat.data.costUsd ?? 0) + usd }, { quiet: true })
}
