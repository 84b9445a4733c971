import { createContext, type ElementType } from 'react'
import { type MarkdownLabels, withDefaultLabels } from '../labels.js'

interface ChromeSettings {
  labels: MarkdownLabels
  allowedImageOrigins: readonly string[]
  /** Renders an image that may load: the app's `img` component, or the element. */
  Image: ElementType
}

/** Settings reach the chrome by context: a component that closed over them would remount whenever they changed. */
export const ChromeContext = createContext<ChromeSettings>({
  labels: withDefaultLabels(),
  allowedImageOrigins: [],
  Image: 'img',
})
