import { type CSSProperties, type ReactElement, type ReactNode, useMemo } from 'react'
import { useSameContent } from '../markdown/use-same-content.js'
import { useClient, useStatedUser } from '../react/record-scope.js'
import { useLatest } from '../react/use-latest.js'
import { type ChatFeatures, withDefaultFeatures } from './features.js'
import { type ChatLabels, withDefaultLabels } from './labels/index.js'
import { type ChatComponents, type Settings, SettingsContext } from './settings.js'
import type { ToolRenderers } from './tool-calls/tool-call.js'

/** The objects may be written inline, but define the components in them outside of render. */
export interface ChatRootProps {
  /** Who is signed in; null for nobody. A change drops all cached state at once. */
  userId?: string | null
  /** `auto` follows the system. @default 'auto' */
  theme?: 'light' | 'dark' | 'auto'
  /** Smaller type and tighter spacing, for a sidebar. */
  compact?: boolean
  /** Inherited from the page when absent. */
  dir?: 'ltr' | 'rtl'
  /** The language tag, such as `de-CH`, for numbers and dictation. The browser's when absent. */
  locale?: string
  className?: string
  style?: CSSProperties
  /** Switches features off, as `{edit: false}`. */
  features?: Partial<ChatFeatures>
  /** Replaces any of the English strings. */
  labels?: Partial<ChatLabels>
  /** Replaces any part. */
  components?: ChatComponents
  /** Shows a tool's calls with a component of your own, by tool name. */
  toolRenderers?: ToolRenderers
  /** Passed to the `Markdown` of every answer. */
  markdown?: Settings['markdown']
  /** Called when the user has rated an answer, or taken a rating back. */
  onFeedback?: Settings['onFeedback']
  children?: ReactNode
}

/** The themed column that the parts stand in, for layouts of your own. `ChatPanel` and `AssistantPage` bring theirs. */
export function ChatRoot(props: ChatRootProps): ReactElement {
  const { userId, theme = 'auto', compact, dir, locale, className, style, children } = props
  const { labels, features, components = {}, toolRenderers = {}, markdown = {} } = props
  useStatedUser(useClient(), userId)
  const latestOnFeedback = useLatest(props.onFeedback)

  // Every message reads the settings, so they keep their identity for as long as their content is the same.
  const given = useSameContent({ labels, locale, features, components, toolRenderers, markdown })
  const settings = useMemo(
    (): Settings => ({
      ...given,
      labels: withDefaultLabels(given.labels),
      // A malformed tag throws here, and not at the first number that is shown.
      locale: Intl.getCanonicalLocales(given.locale || undefined)[0],
      features: withDefaultFeatures(given.features),
      onFeedback: (feedback) => latestOnFeedback.current?.(feedback),
    }),
    [given, latestOnFeedback],
  )

  return (
    <div
      className={className ? `tw-root ${className}` : 'tw-root'}
      style={style}
      dir={dir}
      data-tw-theme={theme}
      data-compact={compact ? '' : undefined}
    >
      <div className="tw-frame">
        <SettingsContext.Provider value={settings}>{children}</SettingsContext.Provider>
      </div>
    </div>
  )
}
