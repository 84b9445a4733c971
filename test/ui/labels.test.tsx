import { screen, waitFor } from '@testing-library/react'
import { userEvent } from '@testing-library/user-event'
import { AssistantPage, ChatLauncher } from 'turnwire'
import { ALLOWED_MODELS } from 'turnwire/server'
import { expect, it, onTestFinished, vi } from 'vitest'
import { z } from 'zod'
import { withDefaultLabels as markdownLabels } from '../../src/markdown/labels.js'
import { DEFAULT_LABELS } from '../../src/ui/labels/index.js'
import { createGate } from '../support/gate.js'
import { show, startApi } from './mock-api.js'

/** The same words in full-width letters, so that any plain letter on the page is one that no label gave. */
const wide = (text: string) =>
  text.replace(/\{\w+\}|[a-z]/gi, (match) => (match[1] ? match : String.fromCharCode(match.charCodeAt(0) + 0xfee0)))
const translate = (strings: object) =>
  Object.fromEntries(
    Object.entries(strings).map(([key, value]) => [key, typeof value === 'string' ? wide(value) : translate(value)]),
  )

const english = { ...DEFAULT_LABELS, markdown: markdownLabels(), errors: { default: 'Sorry' } }
const models = Object.keys(ALLOWED_MODELS).map((id) => ({ id, label: 'μ' }))
const foreign = { labels: translate(english), locale: 'ar-EG', dir: 'rtl', models }
/** The image's address, and how Intl writes dollars in Arabic. */
const NOT_WORDS = /\S*xn--\S*|US\$/g
const SPOKEN = ['aria-label', 'aria-description', 'aria-valuetext', 'title', 'placeholder', 'alt']

/** Collects each text with an English letter or digit that the page shows or speaks, however briefly. */
function watchForEnglish(): Set<string> {
  const found = new Set<string>()
  const observer = new MutationObserver(() => {
    for (const element of document.body.querySelectorAll('*')) {
      const own = [...element.childNodes].map((node) => node.nodeValue)
      for (const text of [...own, ...SPOKEN.map((name) => element.getAttribute(name))]) {
        if (text && /[a-z\d]/i.test(text.replace(NOT_WORDS, ''))) found.add(text)
      }
    }
  })
  observer.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true })
  onTestFinished(() => observer.disconnect())
  return found
}

const named = (name: string) => screen.findByLabelText(new RegExp(`^${wide(name)}`))
const shown = (text: string) => screen.findByText(new RegExp(`^${wide(text)}`))
const click = async (element: Promise<HTMLElement>) => userEvent.click(await element)
const type = async (text: string) => userEvent.type(await screen.findByLabelText(wide('Message')), text)

it('leaves no English in a conversation and its history', async () => {
  const found = watchForEnglish()
  const gate = createGate()
  const answer = [
    { reasoning: 'σκέψη' },
    '|α|\n|-|\n|β|\n\n- [x] γ\n- [ ] δ\n\n```\nε\n```\n\n![](https://ε.ελ/ζ)',
    { source: { title: 'πηγή' } },
  ]
  const replies = [answer, answer, ['η', { stall: gate }], ['θ', { error: 'overloaded' }]]
  startApi({ replies, contextWindow: 100_000, price: { input: 1, output: 5 } })
  const { container } = show(<AssistantPage {...foreign} />)

  await shown('Your chats will appear')
  await userEvent.upload(container.querySelector('input[type=file]'), new File(['κείμενο'], 'αρχείο'))
  await waitFor(() => expect(container.querySelector('.tw-upload[data-status=ready]')).not.toBeNull())
  await type('ερώτηση{Enter}')
  await click(named('Regenerate'))
  await named('Previous version')
  await click(shown('Thought for'))
  await click(named('Good answer'))
  await click(named('Edit'))
  await click(shown('Cancel'))
  await click(named('Usage'))
  await click(shown('Compact now'))
  await shown('There is nothing to compact')

  await type('ι{Enter}')
  await screen.findByText('η')
  await type('κ{Enter}')
  await shown('Queued')
  gate.open()
  await shown('Sorry')

  await click(named('Options for'))
  await click(shown('Pin$'))
  await shown('Pinned')
  await click(named('Options for'))
  await click(shown('Delete$'))
  await click(shown('Cancel'))
  await userEvent.type(await named('Search chats'), 'ερώτηση')
  await shown('Results')
  expect([...found]).toEqual([])
}, 60_000)

it('leaves no English in the launcher, an approval and dictation', async () => {
  const found = watchForEnglish()
  vi.stubGlobal(
    'SpeechRecognition',
    class {
      start() {
        queueMicrotask(() => this.onerror?.({ error: 'not-allowed' }))
      }
      abort() {}
    },
  )
  onTestFinished(() => void vi.unstubAllGlobals())
  const tool = { inputSchema: z.object({}), needsApproval: true, execute: () => 'λ' }
  startApi({ replies: [[{ tool: 'εργαλείο', input: {} }], 'τέλος'] }, { tools: () => ({ εργαλείο: tool }) })
  show(<ChatLauncher {...foreign} variant="side" />)

  await click(named('Open chat'))
  await click(named('Dictate'))
  await shown('The microphone is blocked')
  await type('α{Enter}')
  await click(shown('Approve$'))
  await screen.findByText('τέλος')
  expect([...found]).toEqual([])
})
