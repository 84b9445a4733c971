import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import 'turnwire/styles.css'
import { HostPage } from './host-page.js'
import './launcher.css'

const root = document.getElementById('root')
if (!root) throw new Error('The page has no #root element.')

createRoot(root).render(
  <StrictMode>
    <HostPage />
  </StrictMode>,
)
