import { act, screen, waitFor } from '@testing-library/react'
import { useState } from 'react'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { ChatLauncher } from 'turnwire'
import { expect, it, onTestFinished, vi } from 'vitest'
import { expectThread, field, press, Scope, send, show, startApi } from './mock-api.js'

const findField = () => screen.findByRole('textbox', { name: 'Message' })

function stubRecogniser() {
  const microphone = { on: false }
  class Recogniser {
    start() {
      microphone.on = true
    }
    abort() {
      microphone.on = false
    }
  }
  vi.stubGlobal('SpeechRecognition', Recogniser)
  onTestFinished(() => void vi.unstubAllGlobals())
  return microphone
}

function App() {
  const [open, setOpen] = useState(false)
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        Help
      </button>
      <ChatLauncher open={open} onOpenChange={setOpen} />
    </>
  )
}

it("opens from the app's own button, gives the focus back to it, and stops listening when closed", async () => {
  startApi()
  const microphone = stubRecogniser()
  show(<App />)
  await press('Help')
  await waitFor(() => expect(document.activeElement).toBe(field()))
  await press('Dictate')
  await waitFor(() => expect(microphone.on).toBe(true))
  await press('Close chat')
  expect([screen.queryByRole('dialog'), microphone.on]).toEqual([null, false])
  expect(document.activeElement).toBe(screen.getByText('Help'))
})

it('starts a new chat when the one it remembers is gone', async () => {
  startApi()
  const onChatIdChange = vi.fn()
  const { unmount } = show(<ChatLauncher defaultOpen onChatIdChange={onChatIdChange} />)
  await findField()
  expect(document.activeElement).toBe(document.body)
  await send('A')
  await expectThread(['A', 'Hello there.'])
  unmount()

  startApi('Another server.')
  show(<ChatLauncher defaultOpen onChatIdChange={onChatIdChange} />)
  await waitFor(() => expect(onChatIdChange.mock.calls).toEqual([[expect.any(String)], [null]]))
  await send('B')
  await expectThread(['B', 'Another server.'])
})

it('hydrates while open, where only the browser has speech recognition', async () => {
  startApi()
  const app = (
    <Scope>
      <ChatLauncher defaultOpen variant="side" />
    </Scope>
  )
  const container = document.body.appendChild(document.createElement('div'))
  container.innerHTML = renderToString(app)
  stubRecogniser()
  const complain = vi.spyOn(console, 'error')
  const root = await act(async () => hydrateRoot(container, app, { onRecoverableError: console.error }))
  onTestFinished(() => {
    act(() => root.unmount())
    container.remove()
    complain.mockRestore()
  })
  await screen.findByRole('button', { name: 'Dictate' })
  expect(complain).not.toHaveBeenCalled()
})
