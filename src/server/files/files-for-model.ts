import type { FilePart, ModelMessage, TextPart } from 'ai'
import type { ChatTurn } from '../../compaction/chat-turn.js'
import { turnsToCoreMessages } from '../../compaction/turns-to-core-messages.js'
import { toBase64 } from '../../schema/base64.js'
import { type Attachment, attachmentsOf, decodeText, TEXT_TYPE } from '../../schema/files.js'
import type { StoreReader } from '../../store/store.js'
import { DEFAULT_ATTACHMENT_LIMITS, type FileSettings } from './file-settings.js'
import { readPieces } from './pieces.js'
import { getWholeFile } from './stored-file.js'

/** Past this many images in a request, Anthropic refuses large ones. */
const MAX_CALL_FILES = 20

/**
 * Puts text files into their questions' content and names the other files there, so that budgets and summaries see
 * them. Only images and PDFs stay in a question's parts.
 */
export async function inlineFiles(store: StoreReader, userId: string, turns: readonly ChatTurn[]): Promise<ChatTurn[]> {
  const inlined: ChatTurn[] = []
  for (const turn of turns) {
    const files = filesOf(turn)
    const blocks: string[] = []
    for (const file of files) blocks.push(await blockOf(store, userId, file))
    const content = [...blocks, turn.content].filter(Boolean).join('\n\n')
    inlined.push(files.length === 0 ? turn : { ...turn, content, parts: files.filter(isSentAsFile) })
  }
  return inlined
}

/** Whether a question before the last has an image or a PDF. */
export function hasEarlierFiles(turns: readonly ChatTurn[]): boolean {
  return earlierFilesOf(turns).length > 0
}

/**
 * Inlined turns as the model takes them. The last question has its images and PDFs. With `earlier`, so do those before
 * it, newest first, as far as one call has room. A note stands for each of the rest.
 */
export async function messagesWithFiles(
  { store, attachments }: FileSettings,
  userId: string,
  turns: readonly ChatTurn[],
  { earlier }: { earlier: boolean },
): Promise<ModelMessage[]> {
  const sent = new Set(turns.flatMap(filesOf))
  let bytes = [...sent].reduce((sum, { size }) => sum + size, 0)
  const { messageBytes } = attachments || DEFAULT_ATTACHMENT_LIMITS
  for (const file of earlierFilesOf(turns)) {
    if (earlier && bytes <= messageBytes && sent.size <= MAX_CALL_FILES) break
    sent.delete(file)
    bytes -= file.size
  }

  const messages: ModelMessage[] = []
  for (const turn of turns) {
    const content: (FilePart | TextPart)[] = []
    for (const file of filesOf(turn))
      content.push((sent.has(file) && (await partOf(store, userId, file))) || noteOn(file))
    if (content.length === 0) messages.push(...turnsToCoreMessages([turn]))
    else messages.push({ role: 'user', content: [...content, { type: 'text', text: turn.content }] })
  }
  return messages
}

function filesOf({ role, parts }: ChatTurn): Attachment[] {
  return role === 'user' ? attachmentsOf(parts) : []
}

function earlierFilesOf(turns: readonly ChatTurn[]): Attachment[] {
  const last = turns.findLastIndex(({ role }) => role === 'user')
  return turns.slice(0, last).flatMap(filesOf).filter(isSentAsFile)
}

function isSentAsFile({ mediaType }: Attachment): boolean {
  return mediaType !== TEXT_TYPE
}

async function blockOf(store: StoreReader, userId: string, attachment: Attachment): Promise<string> {
  const head = `<attachment name=${quote(attachment.filename)} type="${attachment.mediaType}"`
  if (isSentAsFile(attachment)) return `${head} />`
  const file = await getWholeFile(store, attachment.fileId, userId)
  if (!file) return noteOn(attachment).text
  const text = decodeText(await readPieces(store, file), attachment.encoding ?? 'utf-8')
  // A tag that the text does not hold, so that a file cannot end its own block and go on as the user.
  let tag = 'attachment'
  const closings = new Set(text.toLowerCase().match(/(?<=\/ ?)attachment(-\d+)?/g))
  for (let count = 2; closings.has(tag); count++) tag = `attachment-${count}`
  return `${head.replace('attachment', tag)}>\n${text}\n</${tag}>`
}

async function partOf(store: StoreReader, userId: string, { fileId }: Attachment): Promise<FilePart | null> {
  const file = await getWholeFile(store, fileId, userId)
  if (!file) return null
  return {
    type: 'file',
    mediaType: file.mediaType,
    filename: file.filename,
    data: toBase64(await readPieces(store, file)),
  }
}

function noteOn({ filename }: Attachment): TextPart {
  return { type: 'text', text: `[The attachment ${quote(filename)} is not available in this request.]` }
}

function quote(filename: string): string {
  return JSON.stringify(filename).replaceAll('<', '\\u003c').replaceAll('>', '\\u003e')
}
