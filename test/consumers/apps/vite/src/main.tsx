import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import Assistant from './pages/assistant'

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <Assistant />
  </StrictMode>,
)
