import type { App } from './app.js'

/** What is left to do after `add ai-chat`. */
export function stepsAfterChat(app: App): string[] {
  const needsServer = !app.has('src/ai/chat-routes.ts')
  return [showPage(app), ...(needsServer ? [`Give it a server: ${app.manager.exec} turnwire add server`] : [])]
}

function showPage({ framework, routesAtRoot, has }: App): string {
  if (framework !== 'next')
    return `Show the page, ${framework === 'vite' ? 'in src/App.tsx' : 'from a file in src/'} for one:
  import Assistant from './pages/assistant'
  export default function App() { return <Assistant /> }
Or put <ChatPanel /> from src/components/ChatPanel in a page of yours.`
  if (routesAtRoot)
    return `Move src/pages/assistant.tsx to ${has('app') ? 'app/assistant/page.tsx' : 'pages/assistant.tsx'}, and delete the empty src/pages.
Do this first: your routes are outside src/, and beside them Next.js ignores src/pages or refuses to build.
The chat is then at /assistant.`
  return `Open /assistant, or put <ChatPanel /> from src/components/ChatPanel in a page of yours.${
    has('src/app')
      ? '\nsrc/pages is the Pages Router. To have your layout around the page, move it to src/app/assistant/page.tsx.'
      : ''
  }`
}

/** What is left to do after `add server`. */
export function stepsAfterServer(app: App): string[] {
  const needsChat = !app.has('src/components/ChatPanel.tsx')
  return [
    ...startServer(app),
    ...(needsChat ? [`Add the chat itself: ${app.manager.exec} turnwire add ai-chat`] : []),
    'Add .turnwire to .gitignore: the history is kept there.',
    `It starts with a mock model and a development sign-in. In .env.local, set ANTHROPIC_API_KEY for a real
model, and JWT_SECRET for your own users. Production needs the secret.`,
  ]
}

function startServer({ framework, manager }: App): string[] {
  if (framework === 'next')
    return [
      `Start the app: ${manager.exec} next dev -H 127.0.0.1
Without -H, Next.js also listens to your network, which must not reach the development sign-in.`,
    ]
  return [
    `Start the server: ${manager.exec} tsx src/ai/server.ts`,
    framework === 'vite'
      ? `Send /api to it, in vite.config.ts, and start your app in another terminal:
  server: { proxy: { '/api': { target: 'http://127.0.0.1:4100', xfwd: true } } },`
      : 'Have your app pass requests for /api on to http://127.0.0.1:4100.',
  ]
}
