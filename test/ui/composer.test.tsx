import { screen, waitFor } from '@testing-library/react'
import { userEvent } from '@testing-library/user-event'
import { http } from 'msw'
import { ChatPanel } from 'turnwire'
import { expect, it, onTestFinished, vi } from 'vitest'
import { createGate } from '../support/gate.js'
import { expectThread, field, network, send, show, startApi } from './mock-api.js'

const named = (name: string | RegExp) => screen.queryByLabelText<HTMLButtonElement>(name)

it('holds Send back while a file uploads, and then sends the file alone', async () => {
  const { turns } = startApi()
  const gate = createGate()
  network.use(http.put('*/pieces/*', () => gate))
  const { container } = show(<ChatPanel />)
  await userEvent.upload(container.querySelector('input[type=file]'), new File(['Milk'], 'list.txt'))
  await send(' ')
  expect(named('Send').disabled).toBe(true)
  gate.open()
  await waitFor(() => expect(named('Send').disabled).toBe(false))
  await userEvent.keyboard('{Enter}')
  await waitFor(() => expect(turns).toMatchObject([{ fileIds: [expect.any(String)] }]))
  expect(named('Remove list.txt')).toBeNull()
})

it('keeps the text in the field during an answer when the queue is off', async () => {
  const gate = createGate()
  startApi({ replies: [['One', { stall: gate }], 'Two'] })
  show(<ChatPanel features={{ queue: false }} />)
  await send('A')
  await expectThread(['A', 'One'])
  await send('B')
  expect([field().value, named('Send')]).toEqual(['B', null])
  gate.open()
  await screen.findByLabelText('Send')
  await userEvent.keyboard('{Enter}')
  await expectThread(['A', 'One', 'B', 'Two'])
})

it('hides a feature that is false, and keeps one that is undefined', async () => {
  vi.stubGlobal('webkitSpeechRecognition', class {})
  onTestFinished(() => void vi.unstubAllGlobals())
  startApi({ replies: ['Hello'], contextWindow: 10_000 })
  const panel = (value) => <ChatPanel features={{ meter: value, dictation: value, attachments: value }} />
  const offered = () => [/^Usage/, 'Dictate', 'Attach files'].map((name) => named(name) !== null)
  const { rerender } = show(panel(undefined))
  await send('A')
  await waitFor(() => expect(offered()).toEqual([true, true, true]))
  rerender(panel(false))
  expect(offered()).toEqual([false, false, false])
})
