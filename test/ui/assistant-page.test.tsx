import { screen, waitFor, within } from '@testing-library/react'
import { userEvent } from '@testing-library/user-event'
import { HttpResponse, http } from 'msw'
import { AssistantPage } from 'turnwire'
import { createChat, getChat } from 'turnwire/server'
import { expect, it, onTestFinished, vi } from 'vitest'
import { expectThread, field, network, press, seedChat, send, show, startApi } from './mock-api.js'

const titles = (): (string | null)[] => [...document.querySelectorAll('[data-chat-id]')].map((row) => row.textContent)
const expectTitles = (expected: string[]): Promise<void> => waitFor(() => expect(titles()).toEqual(expected))
async function choose(title: string, name: string): Promise<void> {
  await press(`Options for ${title}`)
  await userEvent.click(screen.getByRole('menuitem', { name }))
}
const refusal = (): Response => HttpResponse.json({ error: 'Not today.', code: 'forbidden' }, { status: 403 })

it('lists a chat once it is made, and reports each change of chat with its reason', async () => {
  const api = startApi('Yes.')
  const onChatIdChange = vi.fn()
  show(<AssistantPage onChatIdChange={onChatIdChange} />)
  await screen.findByText('Your chats will appear here.')
  await send('Hi')
  await expectTitles(['Hi'])
  await press('New chat')
  await expectThread([])
  expect(document.activeElement).toBe(field())
  await press('Open Hi')
  await expectThread(['Hi', 'Yes.'])
  const chatId = api.turns[0]?.chatId
  expect(onChatIdChange.mock.calls).toEqual([
    [chatId, 'created'],
    [null, 'selected'],
    [chatId, 'selected'],
  ])
})

it('leaves a controlled chat to the app', async () => {
  const { store } = startApi()
  const [a, b] = [await seedChat(store, 'A', { title: 'First' }), await seedChat(store, 'B', { title: 'Second' })]
  const view = show(<AssistantPage chatId={a} />)
  await press('Open Second')
  await expectThread(['Question', 'A'])
  view.rerender(<AssistantPage chatId={b} />)
  await expectThread(['Question', 'B'])
  expect(screen.getByRole('button', { current: 'page' }).textContent).toBe('Second')
})

it('groups chats by calendar day', async () => {
  const { store } = startApi()
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  for (const time of ['01-05T12:00', '03-01T12:00', '03-13T00:00', '03-19T23:59', '03-20T00:01']) {
    vi.setSystemTime(new Date(`2020-${time}`))
    await createChat(store, 'demo', { title: time })
  }
  show(<AssistantPage />)
  await screen.findByRole('list', { name: 'Today' })
  const groups = ['Today', 'Yesterday', 'Previous 7 days', 'Previous 30 days', 'Older']
  expect(groups.map((name) => screen.getByRole('list', { name }).textContent)).toEqual([
    '03-20T00:01',
    '03-19T23:59',
    '03-13T00:00',
    '03-01T12:00',
    '01-05T12:00',
  ])
})

it('keeps the names of its controls unambiguous whatever the chats are called', async () => {
  const { store } = startApi()
  for (const title of ['Send', 'New chat', '']) await createChat(store, 'demo', { title })
  show(<AssistantPage railHeader="Brand" railFooter="Account" header={<a href="/help">Help</a>} />)
  await expectTitles(['Untitled', 'New chat', 'Send'])
  for (const name of ['Send', 'New chat']) expect(screen.getAllByRole('button', { name })).toHaveLength(1)
  for (const slot of ['Brand', 'Account', 'Help']) expect(screen.getAllByText(slot)).toHaveLength(1)
})

it('renames on Enter, not on Escape, and gives the focus back to the row', async () => {
  const { store } = startApi()
  const chatId = await seedChat(store, 'A', { title: 'Old' })
  show(<AssistantPage />)
  await choose('Old', 'Rename')
  await userEvent.keyboard('Dropped{Escape}')
  await choose('Old', 'Rename')
  await userEvent.keyboard('New{Enter}')
  expect(document.activeElement).toBe(screen.getByRole('button', { name: 'Open New' }))
  await waitFor(async () => expect((await getChat(store, chatId, 'demo'))?.title).toBe('New'))
})

it('says so, and shows the old title, when a rename is refused', async () => {
  await seedChat(startApi().store, 'A', { title: 'Old' })
  network.use(http.patch('*/api/ai/chats/*', refusal))
  show(<AssistantPage />)
  await choose('Old', 'Rename')
  await userEvent.keyboard('New{Enter}')
  expect((await screen.findByRole('alert')).textContent).toContain('The chat was not renamed. Not today.')
  await expectTitles(['Old'])
})

it('deletes only when confirmed, and then opens a new chat', async () => {
  const { store } = startApi()
  const chatId = await seedChat(store, 'A', { title: 'Doomed' })
  show(<AssistantPage defaultChatId={chatId} />)
  await choose('Doomed', 'Delete')
  await press('Cancel')
  expect(await getChat(store, chatId, 'demo')).not.toBeNull()

  network.use(http.delete('*/api/ai/chats/*', refusal, { once: true }))
  await choose('Doomed', 'Delete')
  await press('Delete')
  expect((await within(screen.getByRole('alertdialog')).findByRole('alert')).textContent).toContain('Not today.')
  await press('Delete')
  await screen.findByText('How can I help?')
  await expectTitles([])
  expect(screen.queryByRole('alert')).toBeNull()
})

it('offers a new chat in place of one that does not exist', async () => {
  startApi()
  show(<AssistantPage defaultChatId="gone" />)
  expect((await screen.findByRole('alert')).textContent).toContain('does not exist')
  expect(field().disabled).toBe(true)
  await press('Start another chat')
  expect([field().disabled, screen.queryByRole('alert')]).toEqual([false, null])
})

it('pages through a long history, and searches past the loaded pages', async () => {
  const { store } = startApi()
  await createChat(store, 'demo', { title: 'Café plans' })
  for (let count = 0; count < 110; count++) await createChat(store, 'demo', { title: `Chat ${count}` })
  show(<AssistantPage />)
  await userEvent.click(await screen.findByText('Show more'))
  await waitFor(() => expect(titles()).toHaveLength(100))
  await userEvent.type(screen.getByPlaceholderText('Search chats'), 'cafe')
  await expectTitles(['Café plans'])
  await userEvent.keyboard('x')
  await screen.findByText('No chats match.')
})

it('says when the history cannot be loaded, and loads it on request', async () => {
  await seedChat(startApi().store, 'A', { title: 'Found' })
  let refusing = true
  network.use(http.get('*/api/records/ai-chats', () => (refusing ? refusal() : undefined)))
  network.use(http.get('*/api/feed', refusal))
  show(<AssistantPage />)
  await screen.findByText('Your chats could not be loaded.')
  refusing = false
  await press('Try again')
  await expectTitles(['Found'])
})

it('says when a search, a pin or an export fails, and searches again on request', async () => {
  await seedChat(startApi().store, 'A', { title: 'Found' })
  network.use(http.patch('*/api/ai/chats/*', refusal), http.get('*/api/ai/chats/*/export', refusal))
  show(<AssistantPage />)
  await choose('Found', 'Pin')
  await screen.findByText(/The pin was not changed. Not today./)
  await choose('Found', 'Export as JSON')
  await screen.findByText(/The chat was not exported. Not today./)
  let refusing = true
  network.use(http.get('*/api/ai/search', () => (refusing ? refusal() : undefined)))
  await userEvent.type(screen.getByRole('searchbox'), 'fou')
  await screen.findByText('The search failed.')
  refusing = false
  await press('Try again')
  await expectTitles(['Found'])
})

it('has no search, pin or export when they are switched off', async () => {
  const { store } = startApi()
  const chatId = await seedChat(store, 'A', { title: 'Plain' })
  await store.transaction((tx) => tx.update('ai-chats', chatId, { pinned: true }))
  show(<AssistantPage features={{ search: false, pin: false, export: false }} />)
  await press('Options for Plain')
  expect(screen.getAllByRole('menuitem').map((item) => item.textContent)).toEqual(['Rename', 'Delete'])
  expect([screen.queryByRole('searchbox'), screen.queryByText('Pinned')]).toEqual([null, null])
})
