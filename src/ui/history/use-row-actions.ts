import { useState } from 'react'
import type { ChatRow, UseChatsResult } from '../../react/index.js'
import type { ChatError } from '../../schema/errors.js'
import { describeError, fillLabel } from '../labels/index.js'
import { useSettings } from '../settings.js'
import type { MenuItem } from './row-menu.js'
import { saveFile } from './save-file.js'

interface RowActions {
  menuOf(chat: ChatRow): MenuItem[]
  /** The chat whose title is being edited. */
  editingId: string | undefined
  rename(chat: ChatRow, title: string): void
  /** A new title, shown while it is on its way to the server. */
  saving: { id: string; title: string } | undefined
  /** Why the last action failed. */
  problem: string | undefined
}

/** What can be done to a chat from its row. Deleting needs a dialog, which is the caller's. */
export function useRowActions(list: UseChatsResult, onDelete: (chat: ChatRow) => void): RowActions {
  const { labels, features } = useSettings()
  const [editingId, setEditingId] = useState<string>()
  const [saving, setSaving] = useState<RowActions['saving']>()
  const [problem, setProblem] = useState<string>()

  function report(action: Promise<void>, failure: string): Promise<void> {
    setProblem(undefined)
    return action.catch((error: ChatError) => setProblem(fillLabel(failure, { reason: describeError(error, labels) })))
  }

  function rename({ recordId: id, title: before }: ChatRow, title: string): void {
    setEditingId(undefined)
    if (title === '' || title === before) return
    const change = { id, title }
    setSaving(change)
    void report(list.rename(id, title), labels.renameFailed).then(() =>
      setSaving((current) => (current === change ? undefined : current)),
    )
  }

  function menuOf(chat: ChatRow): MenuItem[] {
    const { recordId: id, pinned } = chat
    const pin: MenuItem = {
      icon: 'pin',
      label: pinned ? labels.unpinChat : labels.pinChat,
      onChoose: () => report(list.pin(id, !pinned), labels.pinFailed),
    }
    const exportAs = (format: 'markdown' | 'json', label: string): MenuItem => ({
      icon: 'download',
      label,
      onChoose: () => report(list.export(id, format).then(saveFile), labels.exportFailed),
    })
    return [
      ...(features.pin ? [pin] : []),
      { icon: 'pencil', label: labels.renameChat, onChoose: () => setEditingId(id) },
      ...(features.export ? [exportAs('markdown', labels.exportMarkdown), exportAs('json', labels.exportJson)] : []),
      { icon: 'trash', label: labels.deleteChat, danger: true, onChoose: () => onDelete(chat) },
    ]
  }

  return { menuOf, editingId, rename, saving, problem }
}
