import { refusal } from '../../schema/errors.js'
import { type Attachment, formatBytes } from '../../schema/files.js'
import type { Transaction } from '../../store/store.js'
import { type FileSettings, requireAttachments } from './file-settings.js'
import { attachmentOf, FILES, getWholeFile } from './stored-file.js'

interface Claim {
  userId: string
  chatId: string
  fileIds?: readonly string[]
}

/** Checks the files of a message, and ties them to its chat. Until `keepFiles` they can still go back to the draft. */
export async function claimFiles(
  tx: Transaction,
  attachments: FileSettings['attachments'],
  { userId, chatId, fileIds = [] }: Claim,
): Promise<Attachment[]> {
  if (fileIds.length === 0) return []
  const { messageFiles, messageBytes } = requireAttachments(attachments)
  if (fileIds.length > messageFiles) throw refusal('invalid_request', `A message takes at most ${messageFiles} files.`)
  const claimed: Attachment[] = []
  for (const fileId of new Set(fileIds)) {
    const file = await getWholeFile(tx, fileId, userId)
    if (!file) throw refusal('file_missing', 'An attached file is no longer there. Remove it, and attach it again.')
    if (file.state === 'unsent') await tx.update(FILES, fileId, { chatId })
    else if (file.chatId !== chatId)
      throw refusal('conflict', `"${file.filename}" was sent in another chat. Attach it again.`)
    claimed.push(attachmentOf(file))
  }
  if (claimed.reduce((sum, { size }) => sum + size, 0) > messageBytes) {
    throw refusal('file_too_large', `The files of a message may take ${formatBytes(messageBytes)} together.`)
  }
  return claimed
}

/** A stored question holds these files: they now last as long as its chat. */
export async function keepFiles(
  tx: Transaction,
  chatId: string,
  attachments: readonly Attachment[] = [],
): Promise<void> {
  for (const { fileId } of attachments) {
    if ((await tx.get(FILES, fileId))?.data.state === 'unsent')
      await tx.update(FILES, fileId, { state: 'sent', chatId })
  }
}
