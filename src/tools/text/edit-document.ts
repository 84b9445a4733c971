import { DOCUMENTS } from '../../records/documents-and-backups.js'
import type { FieldAddress } from '../../records/records.js'
import { newId } from '../../schema/ids.js'
import type { Transaction } from '../../store/store.js'
import type { ToolContext } from '../define-tool.js'
import { loadYjs, type Yjs } from './load-yjs.js'
import { TextDocument } from './text-document.js'
import { checkLength, checkTextField, textOfField } from './text-fields.js'

/** Yjs keeps a mark for every deletion. Past this length in base64, a document starts anew from its text. */
const MAX_STATE_LENGTH = 2 ** 20

type Parent = { parentId: string; collection: string; fieldName: string }

/** A stored document or backup. The state is nested, because the store indexes every text at the top. */
export type Attachment = Parent & { payload: { state: string } }

export interface OpenDocument {
  yjs: Yjs
  tx: Transaction
  document: TextDocument
  /** Edits the document to this text, and stores it together with its column. */
  write(text: string): Promise<void>
}

export function attachedTo({ collection, recordId, fieldName }: FieldAddress): Parent {
  return { parentId: recordId, collection, fieldName }
}

/**
 * Runs `work` on a field's document in one transaction, if the caller may change that field. The column always has the
 * current text: what was written to it directly enters the document here, as an edit.
 */
export async function editDocument<T>(
  context: ToolContext,
  address: FieldAddress,
  work: (open: OpenDocument) => Promise<T>,
): Promise<T> {
  checkTextField(context, address)
  const yjs = await loadYjs()
  return context.records.edit(context.caller, address, async ({ tx, record, save }) => {
    const current = textOfField(record, address.fieldName)
    checkLength(current)
    const [stored] = await tx.list(DOCUMENTS, { where: attachedTo(address), limit: 1 })
    const state = stored && (stored.data as Attachment).payload.state
    const document = new TextDocument(yjs, state && state.length <= MAX_STATE_LENGTH ? state : undefined)
    document.setText(current)

    async function write(text: string): Promise<void> {
      checkLength(text)
      document.setText(text)
      if (document.text !== current) await save(document.text)
      const data: Attachment = { ...attachedTo(address), payload: { state: document.encode() } }
      if (stored) await tx.update(DOCUMENTS, stored.recordId, data)
      else await tx.insert(DOCUMENTS, { recordId: newId(), data, createdBy: context.caller.userId })
    }
    return work({ yjs, tx, document, write })
  })
}
