import { Markdown } from 'turnwire'
import { ChatPanel } from '../components/ChatPanel'

export default function Home() {
  return (
    <main>
      <Markdown>From a **server** component</Markdown>
      <ChatPanel />
    </main>
  )
}
