import { screen, waitFor, within } from '@testing-library/react'
import { userEvent } from '@testing-library/user-event'
import { tool } from 'ai'
import { HttpResponse, http } from 'msw'
import type { ReactElement } from 'react'
import {
  ChatPanel,
  type ChatPanelProps,
  Message,
  MessageAttachments,
  type MessageProps,
  type ToolRenderers,
} from 'turnwire'
import type { MessagePart } from 'turnwire/server'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { z } from 'zod'
import { expectThread, field, network, seedChat, send, show, startApi } from './mock-api.js'

const buttons = (): (string | null)[] =>
  within(screen.getByRole('log'))
    .queryAllByRole('button')
    .map((button) => button.getAttribute('aria-label') ?? button.textContent)

async function press(name: string): Promise<void> {
  await waitFor(() => expect(screen.getByRole('button', { name }).getAttribute('aria-disabled')).not.toBe('true'))
  await userEvent.click(screen.getByRole('button', { name }))
}

const Framed = (props: MessageProps): ReactElement => (
  <section>
    <Message {...props} />
  </section>
)

it('shows a question’s files from its parts, for a Message of the app’s own', async () => {
  const file = {
    type: 'file',
    url: '/f',
    mediaType: 'text/plain',
    fileId: 'f',
    filename: 'notes.txt',
    size: 5,
  } as const
  show(<MessageAttachments parts={[{ type: 'text', text: 'Read this' }, file]} />)
  expect((await screen.findByRole('button')).textContent).toContain('notes.txt')
})

describe('actions', () => {
  const parts: MessagePart[] = [
    { type: 'reasoning', text: 'Hm' },
    { type: 'text', text: 'Yes.' },
    { type: 'source', sourceId: 's', title: 'Notes' },
  ]
  const off = { edit: false, regenerate: false, feedback: false, reasoning: false, sources: false }
  const all = ['Copy', 'Edit', 'Copy', 'Good answer', 'Bad answer', 'Regenerate']

  it.each<[string, ChatPanelProps, string[], string]>([
    ['stay in a replacement that renders Message', { components: { Message: Framed } }, all, 'ReasoningYes.1 Notes '],
    ['go with their features', { features: off }, ['Copy', 'Copy'], 'Yes.'],
    ['go when the panel is disabled', { disabled: true }, ['Copy', 'Copy'], 'ReasoningYes.1 Notes '],
  ])('%s', async (_name, props, names, text) => {
    show(<ChatPanel chatId={await seedChat(startApi().store, { parts })} {...props} />)
    await expectThread(['Question', text])
    expect(buttons()).toEqual(names)
  })

  it('report a rating once it is stored, and its withdrawal', async () => {
    const chatId = await seedChat(startApi().store, 'Yes.')
    const onFeedback = vi.fn()
    network.use(http.put('*/feedback', () => HttpResponse.json({ error: 'No' }, { status: 403 }), { once: true }))
    show(<ChatPanel chatId={chatId} onFeedback={onFeedback} />)
    await press('Good answer')
    await screen.findByRole('alert')
    await press('Bad answer')
    await userEvent.click(await screen.findByRole('button', { name: 'Bad answer', pressed: true }))
    const ratings = ['down', null].map((rating) => [{ chatId, messageId: `a-${chatId}`, rating }])
    await waitFor(() => expect(onFeedback.mock.calls).toEqual(ratings))
  })
})

describe('an edit', () => {
  const editor = (): Promise<HTMLTextAreaElement> => screen.findByRole('textbox', { name: 'Edit message' })

  it('comes back in the editor when its turn fails', async () => {
    const { store } = startApi({ replies: [[{ error: 'overloaded' }]] })
    show(<ChatPanel chatId={await seedChat(store, 'Yes.')} />)
    await press('Edit')
    await userEvent.type(await editor(), ' two{Enter}')
    await screen.findByRole('alert')
    expect([(await editor()).value, field().value]).toEqual(['Question two', ''])
    await press('Cancel')
    await expectThread(['Question', 'Yes.'])
  })

  it('waits in the draft when the chat is left, but not for another user', async () => {
    const chatId = await seedChat(startApi().store, 'Yes.')
    const view = show(<ChatPanel chatId={chatId} userId="demo" />)
    await press('Edit')
    await userEvent.type(await editor(), ' two')
    view.rerender(<ChatPanel userId="demo" />)
    view.rerender(<ChatPanel chatId={chatId} userId="demo" />)
    await waitFor(() => expect(field().value).toBe('Question two'))
    await press('Edit')
    await userEvent.type(await editor(), ' secret')
    view.rerender(<ChatPanel chatId={chatId} userId="other" />)
    await expectThread([])
    expect(JSON.stringify({ ...localStorage }) + field().value).not.toContain('secret')
  })
})

it('folds a long list of sources, and focuses the first that it opens', async () => {
  const parts = [...'abcdefg'].map((id): MessagePart => ({ type: 'source', sourceId: id, url: `https://${id}.test` }))
  show(<ChatPanel chatId={await seedChat(startApi().store, { parts })} />)
  await press('3 more')
  expect([screen.getAllByRole('link').length, document.activeElement?.textContent]).toEqual([7, '5 e.test '])
})

describe('a call that needs approval', () => {
  type Renderers = ToolRenderers<{ pay: { input: { to: string }; output: string } }>

  async function ask(props: ChatPanelProps, to = 'Ann'): Promise<void> {
    const pay = tool({ inputSchema: z.object({ to: z.string() }), execute: () => 'Sent' })
    const replies = [[{ tool: 'pay', input: { to } }], 'Over.']
    startApi({ replies }, { tools: () => ({ pay }), approval: ['pay'] })
    show(<ChatPanel {...props} />)
    await send('Hi')
  }

  it('is answered by a renderer’s own buttons, in place of the card', async () => {
    const pay: Renderers['pay'] = ({ input, status, approval }) =>
      approval?.state === 'pending' ? (
        <button type="button" ref={approval.controlsRef} aria-disabled={approval.disabled} onClick={approval.approve}>
          Pay {input.to}
        </button>
      ) : (
        `${approval?.state} ${status} `
      )
    await ask({ toolRenderers: { pay } })
    await expectThread(['Hi', 'Pay Ann'])
    await press('Pay Ann')
    await expectThread(['Hi', 'approved done Over.'])
  })

  it('shows its arguments as text, in their true order', async () => {
    await ask({}, '<b>\u202etxt.exe')
    expect((await screen.findByRole('definition')).textContent).toBe('<b>\\u202etxt.exe')
  })

  const fail = (): never => {
    throw new Error('Unexpected shape')
  }
  it.each<[string, ChatPanelProps]>([
    ['a renderer ignores it', { toolRenderers: { pay: () => null } }],
    ['a renderer throws', { toolRenderers: { pay: fail } }],
    ['a replacement row ignores it', { components: { ToolCall: () => null } }],
  ])('has one card when %s', async (_name, props) => {
    const quiet = vi.spyOn(console, 'error').mockImplementation(() => {})
    onTestFinished(() => quiet.mockRestore())
    await ask({ ...props, features: { alwaysAllow: false } })
    await waitFor(() => expect(buttons()).toEqual(['Copy', 'Edit', 'Approve', 'Deny']))
    await press('Deny')
    await within(screen.getByRole('log')).findByText('Over.')
  })
})
