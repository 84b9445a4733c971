import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import 'turnwire/styles.css'
import { App } from './app.js'
import './balance.css'
import './options-menu.css'
import './playground.css'
import './tasks.css'

const root = document.getElementById('root')
if (!root) throw new Error('The page has no #root element.')

createRoot(root).render(
  <StrictMode>
    <App />
  </StrictMode>,
)
