import { screen, waitFor } from '@testing-library/react'
import { userEvent } from '@testing-library/user-event'
import { tool } from 'ai'
import { ChatPanel, type ToolRenderers } from 'turnwire'
import type { MessagePart } from 'turnwire/server'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { z } from 'zod'
import { createGate } from '../support/gate.js'
import { expectThread, messages, seedChat, send, show, startApi } from './mock-api.js'

const text = (text: string): MessagePart => ({ type: 'text', text })
const call = (toolName: string, result: unknown): MessagePart => ({
  type: 'tool-invocation',
  toolCallId: 'call_0',
  toolInvocation: { toolName, state: 'result', args: { city: 'Oslo' }, result },
})

async function showAnswer(answer: Parameters<typeof seedChat>[1], toolRenderers?: ToolRenderers): Promise<HTMLElement> {
  show(<ChatPanel chatId={await seedChat(startApi().store, answer)} toolRenderers={toolRenderers} />)
  return screen.findByRole('article', { name: 'Assistant' })
}

describe('files', () => {
  const file = (url: string, mediaType = 'image/png'): MessagePart => ({ type: 'file', url, mediaType })
  const sourcesIn = (answer: HTMLElement) =>
    [...answer.querySelectorAll('[src]')].map((each) => each.getAttribute('src'))

  it('shows an image that brings its bytes in its place, and a remote one after a click', async () => {
    const [inline, remote] = ['data:image/png;base64,AAAA', 'https://cdn.test/a.png?d=secret']
    const answer = await showAnswer({ parts: [text('Before'), file(inline), text('After'), file(remote)] })
    const order = [...answer.querySelectorAll('p, [src]')].map((each) => each.textContent || each.getAttribute('src'))
    expect(order).toEqual(['Before', inline, 'After'])
    await userEvent.click(screen.getByRole('button', { name: /Load image.*cdn\.test/ }))
    expect(sourcesIn(answer)).toEqual([inline, remote])
  })

  it('loads an image from an allowed origin at once, and nothing that is no image', async () => {
    const others = [file('javascript:alert(1)'), file('data:text/html,hi'), file('/a.pdf', 'application/pdf')]
    const chatId = await seedChat(startApi().store, { parts: [file('https://cdn.test/a.png'), ...others] })
    show(<ChatPanel chatId={chatId} markdown={{ allowedImageOrigins: ['https://cdn.test'] }} />)
    expect(sourcesIn(await screen.findByRole('article', { name: 'Assistant' }))).toEqual(['https://cdn.test/a.png'])
  })
})

describe('text', () => {
  it('runs on across sources, reasoning and unknown parts, and breaks at a step', async () => {
    const skipped = [{ type: 'source', sourceId: 's' }, { type: 'reasoning', text: 'Hm' }, { type: 'hologram' }]
    const parts = [text('It is **co'), ...(skipped as MessagePart[]), text('ld**.'), { type: 'step-start' as const }]
    const answer = await showAnswer({ parts: [...parts, text('Next.')] })
    expect([...answer.querySelectorAll('p')].map((each) => each.innerHTML)).toEqual([
      'It is <strong>cold</strong>.',
      'Next.',
    ])
  })

  it('says why it was cut off', async () => {
    const answer = await showAnswer({
      parts: [text('A'), { type: 'data', name: 'cutoff', data: { reason: 'length' } }],
    })
    expect(answer.textContent).toBe('AThis answer reached the length limit.')
  })

  it('is marked, with Retry, when it was interrupted', async () => {
    const answer = await showAnswer({ parts: [text('A')], status: 'interrupted' })
    expect(answer.textContent).toBe('AThis answer was interrupted.')
    expect(screen.getAllByRole('button', { name: 'Retry' })).toHaveLength(1)
  })

  it('is copied as Markdown, with a break where a tool ran', async () => {
    const user = userEvent.setup()
    await showAnswer({ parts: [text('**One**'), call('weather', 1), text('Two')] })
    await user.click(screen.getAllByRole('button', { name: 'Copy' })[1] as HTMLElement)
    expect(await navigator.clipboard.readText()).toBe('**One**\n\nTwo')
  })
})

describe('a tool row', () => {
  it('runs, ends, and leaves the waiting indicator until the model speaks again', async () => {
    const [result, words] = [createGate(), createGate()]
    const weather = tool({ inputSchema: z.object({}), execute: () => result.then(() => 'Rain') })
    startApi({ replies: [[{ tool: 'weather' }], [{ stall: words }, 'Wet.']] }, { tools: () => ({ weather }) })
    show(<ChatPanel />)
    await send('Hi')
    await expectThread(['Hi', 'weather Running'])
    expect(screen.queryByRole('img', { name: 'Working' })).toBeNull()
    result.open()
    await expectThread(['Hi', 'weather Done'])
    expect(screen.getAllByRole('img', { name: 'Working' })).toHaveLength(1)
    words.open()
    await expectThread(['Hi', 'weather DoneWet.'])
  })

  it.each([
    [{ degrees: 4 }, 'Done', '{\n  "degrees": 4\n}'],
    ['', 'Done', '""'],
    [undefined, 'Done', 'null'],
    [{ success: false, error: 'No such city' }, 'Failed', 'No such city'],
  ])('shows the input and the result %j on demand', async (result, status, shown) => {
    await showAnswer({ parts: [call('weather', result)] })
    expect(screen.queryByRole('definition')).toBeNull()
    await userEvent.click(screen.getByText(status))
    const values = await screen.findAllByRole('definition')
    expect(values.map((value) => value.textContent)).toEqual(['{\n  "city": "Oslo"\n}', shown])
  })

  it('appears twice when two steps use one call id', async () => {
    const answer = await showAnswer({ parts: [call('a', 1), { type: 'step-start' }, call('b', 2)] })
    expect(answer.textContent).toBe('a Doneb Done')
  })

  it("gives way to that tool's renderer", async () => {
    const renderers: ToolRenderers<{ weather: { input: { city: string }; output: number } }> = {
      weather: (props) => props.status === 'done' && `${props.input.city}: ${props.output.toFixed(1)}° `,
    }
    const answer = await showAnswer({ parts: [call('weather', 4), call('constructor', 1)] }, renderers)
    expect(answer.textContent).toBe('Oslo: 4.0° constructor Done')
  })

  it('stands in for a renderer that throws', async () => {
    const quiet = vi.spyOn(console, 'error').mockImplementation(() => {})
    onTestFinished(() => quiet.mockRestore())
    const weather = (): never => {
      throw new Error('Unexpected shape')
    }
    await showAnswer({ parts: [call('weather', 4)] }, { weather })
    await waitFor(() => expect(messages()[1]?.textContent).toBe('weather Done'))
  })
})

it('notes once where a pass of compaction shortened the earlier steps', async () => {
  const pass = ['prune-tool-results', 'summarize'].map((layer) => ({
    type: 'data',
    name: 'compaction',
    data: { layer },
  }))
  const answer = await showAnswer({ parts: [text('One.'), ...pass, { type: 'step-start' }, text('Two.')] })
  expect(answer.textContent).toBe('One.Earlier steps were shortened to make room.Two.')
})
