import { fromBase64, toBase64 } from '../../schema/base64.js'
import { PIECE_BYTES } from '../../schema/files.js'
import type { StoreReader, Transaction } from '../../store/store.js'
import { fileNotFound, type StoredFile } from './stored-file.js'

const PIECES = '_ai-file-pieces'

export async function writePiece(
  tx: Transaction,
  { fileId, userId }: StoredFile,
  index: number,
  bytes: Uint8Array,
): Promise<void> {
  // Inside a list, the text is not indexed.
  await tx.insert(PIECES, { recordId: `${fileId}.${index}`, createdBy: userId, data: { base64: [toBase64(bytes)] } })
}

export async function readPiece(store: StoreReader, fileId: string, index: number): Promise<Uint8Array> {
  const record = await store.get(PIECES, `${fileId}.${index}`)
  if (!record) throw fileNotFound()
  return fromBase64(String(record.data.base64))
}

/** The file's bytes. Those of pieces that have not arrived are zero. */
export async function readPieces(store: StoreReader, { fileId, size, pieces }: StoredFile): Promise<Uint8Array> {
  const bytes = new Uint8Array(size)
  for (let index = 0; index < pieces; index++) bytes.set(await readPiece(store, fileId, index), index * PIECE_BYTES)
  return bytes
}

export async function removePiece(tx: Transaction, fileId: string, index: number): Promise<void> {
  await tx.remove(PIECES, `${fileId}.${index}`)
}
