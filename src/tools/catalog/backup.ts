import { BACKUPS } from '../../records/documents-and-backups.js'
import type { FieldAddress } from '../../records/records.js'
import { ChatError, refusal } from '../../schema/errors.js'
import { newId } from '../../schema/ids.js'
import { isLongerThan, MAX_TITLE_LENGTH } from '../../schema/limits.js'
import { matches } from '../../schema/matching.js'
import type { DataRecord, RecordData } from '../../schema/records.js'
import { defineTool, type ToolContext, type ToolDefinition } from '../define-tool.js'
import { type Attachment, attachedTo, editDocument } from '../text/edit-document.js'
import { TextDocument } from '../text/text-document.js'
import { checkTextField } from '../text/text-fields.js'
import { collection, fieldName, recordId } from './params.js'

/** Of one document. */
const MAX_BACKUPS = 20

type Backup = Attachment & { description: string }

const oneBackup = {
  backupId: { type: 'string', description: 'Backup id', required: true },
  collection: { type: 'string', description: 'Refuse unless the backup is of this collection' },
  recordId: { type: 'string', description: 'Refuse unless it is of this record' },
  fieldName: { type: 'string', description: 'Refuse unless it is of this column' },
} as const

const create = defineTool({
  name: 'backup.create',
  description: 'Save a snapshot of a text document.',
  readOnly: false,
  params: { collection, recordId, fieldName, description: { type: 'string', description: 'A short label' } },
  async run({ description = '', ...address }, context) {
    if (isLongerThan(description, MAX_TITLE_LENGTH)) {
      throw refusal('content_too_long', `"description" is over ${MAX_TITLE_LENGTH} characters.`)
    }
    return editDocument(context, address, async ({ tx, document }) => {
      if ((await tx.list(BACKUPS, { where: attachedTo(address) })).length >= MAX_BACKUPS) {
        throw refusal('conflict', `This document already has ${MAX_BACKUPS} backups. Delete one first.`)
      }
      const data: Backup = { ...attachedTo(address), description, payload: { state: document.encode() } }
      return summaryOf(await tx.insert(BACKUPS, { recordId: newId(), data, createdBy: context.caller.userId }))
    })
  },
})

const list = defineTool({
  name: 'backup.list',
  description: "List the backups of a record's text documents, newest first.",
  readOnly: true,
  params: { collection, recordId, fieldName: { type: 'string', description: 'Only those of this column' } },
  async run({ collection, recordId, fieldName }, context) {
    if (fieldName !== undefined) checkTextField(context, { collection, recordId, fieldName })
    await context.records.get(context.caller, collection, recordId)
    const where = { parentId: recordId, collection, fieldName }
    return { backups: (await context.store.list(BACKUPS, { where, orderDir: 'desc' })).map(summaryOf) }
  },
})

const restore = defineTool({
  name: 'backup.restore',
  description: 'Edit a text document back to the text of a backup.',
  readOnly: false,
  params: oneBackup,
  async run({ backupId, ...expected }, context) {
    const { address, state } = await findBackup(context, backupId, expected)
    const text = await editDocument(context, address, async ({ yjs, document, write }) => {
      await write(new TextDocument(yjs, state).text)
      return document.text
    })
    context.sightings.noteText(address, text)
    return { backupId, text }
  },
})

const remove = defineTool({
  name: 'backup.delete',
  description: 'Delete a backup for good.',
  readOnly: false,
  params: oneBackup,
  async run({ backupId, ...expected }, context) {
    const { address } = await findBackup(context, backupId, expected)
    const deleted = await context.records.edit(context.caller, address, ({ tx }) => tx.remove(BACKUPS, backupId))
    return { backupId, deleted }
  },
})

export const BACKUP_TOOLS: ToolDefinition[] = [create, list, restore, remove]

/** A backup of a record that the caller cannot read is refused exactly as one that does not exist. */
async function findBackup(
  { caller, records, store }: ToolContext,
  backupId: string,
  expected: Partial<FieldAddress>,
): Promise<{ address: FieldAddress; state: string }> {
  const notFound = refusal('not_found', 'There is no such backup.')
  const where = { collection: expected.collection, parentId: expected.recordId, fieldName: expected.fieldName }
  const backup = await store.get(BACKUPS, backupId)
  if (!backup || !matches(backup, where)) throw notFound
  const { collection, parentId: recordId, fieldName, payload } = backup.data as Backup
  await records.get(caller, collection, recordId).catch((error: unknown) => {
    throw error instanceof ChatError ? notFound : error
  })
  return { address: { collection, recordId, fieldName }, state: payload.state }
}

function summaryOf({ recordId: backupId, data, createdBy, createdAt }: DataRecord): RecordData {
  const { fieldName, description } = data as Backup
  return { backupId, fieldName, description, createdBy, createdAt }
}
