import type { MarkdownLabels } from '../../markdown/index.js'
import type { ChatError } from '../../schema/errors.js'
import { ATTACHMENT_LABELS, type AttachmentLabels } from './attachments.js'
import { COMPOSER_LABELS, type ComposerLabels } from './composer.js'
import { HISTORY_LABELS, type HistoryLabels } from './history.js'
import { LAUNCHER_LABELS, type LauncherLabels } from './launcher.js'
import { THREAD_LABELS, type ThreadLabels } from './thread.js'

/** Every string that the UI shows or speaks. A name in braces, such as `{title}`, stands for a value. */
export interface ChatLabels extends ThreadLabels, ComposerLabels, AttachmentLabels, LauncherLabels, HistoryLabels {
  /** The strings inside answers. */
  markdown: Partial<MarkdownLabels>
}

export const DEFAULT_LABELS: ChatLabels = {
  ...THREAD_LABELS,
  ...COMPOSER_LABELS,
  ...ATTACHMENT_LABELS,
  ...HISTORY_LABELS,
  ...LAUNCHER_LABELS,
  markdown: {},
}

export function withDefaultLabels(labels: Partial<ChatLabels> = {}): ChatLabels {
  const given = Object.fromEntries(Object.entries(labels).filter(([, value]) => value !== undefined))
  return { ...DEFAULT_LABELS, ...given, errors: { ...DEFAULT_LABELS.errors, ...labels.errors } }
}

export function fillLabel(label: string, values: Record<string, string>): string {
  return label.replace(/\{(\w+)\}/g, (whole, name: string) => values[name] ?? whole)
}

export function describeError({ code, message }: ChatError, labels: ChatLabels): string {
  const label = labels.errors[code] ?? labels.errors.default
  // The status is for developers, unless the server said nothing more.
  return label ?? (code === 'bad_response' ? message : message.replace(/ \(HTTP \d+\)$/, ''))
}
