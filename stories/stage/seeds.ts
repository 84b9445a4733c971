// History from before the page opened, stored as an app would store it.
import { appendMessage, createChat, type Store } from 'turnwire/server'

const USER = 'demo'
const DAY_MS = 86_400_000

/** Titles, by how many days ago the chat was held. */
const HISTORY: [number, string[]][] = [
  [45, ['Onboarding checklist', 'Postgres index for the audit log']],
  [12, ['Names for the billing service', 'Why is this regex slow?', 'Lisbon in three days']],
  [3, ['Release notes for 2.4', 'Migrate the cron jobs to a queue without losing any']],
  [1, ['Reply to the security questionnaire', 'Flaky checkout test']],
]

/** Stores a chat of questions and their answers. */
export async function seedChat(store: Store, title: string, pairs: [string, string][]): Promise<{ chatId: string }> {
  const { recordId: chatId } = await createChat(store, USER, { title })
  for (const [index, content] of pairs.flat().entries()) {
    const role = index % 2 === 0 ? 'user' : 'assistant'
    await appendMessage(store, { id: `${chatId}-${index}`, chatId, userId: USER, role, content })
  }
  return { chatId }
}

export const seedShortChat = (store: Store): Promise<{ chatId: string }> =>
  seedChat(store, 'Summarise the design review', [
    [
      'What did we decide in the design review?',
      'Three things:\n\n1. **Checkout** moves to one page.\n2. The café’s menu gets a search box.\n3. The launch stays in May.',
    ],
  ])

export const seedLongChat = (store: Store): Promise<{ chatId: string }> =>
  seedChat(
    store,
    'Planning the spring launch',
    Array.from({ length: 60 }, (_, index) => [
      `What is left for week ${index + 1}?`,
      'Two things: **the pricing page**, and a last pass over the docs.',
    ]),
  )

/** Chats of the last weeks. The newest is open. */
export async function seedHistory(store: Store): Promise<{ defaultChatId: string }> {
  const { now } = Date
  try {
    for (const [daysAgo, titles] of HISTORY) {
      // The store stamps each change from the clock.
      Date.now = () => now() - daysAgo * DAY_MS
      for (const title of titles) await seedChat(store, title, [[title, 'Here is a first draft to go through.']])
    }
  } finally {
    Date.now = now
  }
  return { defaultChatId: (await seedShortChat(store)).chatId }
}
