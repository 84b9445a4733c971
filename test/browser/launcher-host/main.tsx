import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { ChatLauncher } from 'turnwire'
import 'turnwire/styles.css'

const props = JSON.parse(new URLSearchParams(location.search).get('props') ?? '{}')

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <ChatLauncher {...props} />
  </StrictMode>,
)
