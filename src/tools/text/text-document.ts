import type { Doc } from 'yjs'
import { fromBase64, toBase64 } from '../../schema/base64.js'
import type { Yjs } from './load-yjs.js'
import { textEdits } from './text-edits.js'

const LONE_SURROGATE = /\p{Surrogate}/gu

/** A Yjs document that holds one text. */
export class TextDocument {
  private readonly doc: Doc

  /** `state` is what `encode` gave. */
  constructor(
    private readonly yjs: Yjs,
    state?: string,
  ) {
    this.doc = new yjs.Doc()
    if (state !== undefined) this.merge(state)
  }

  get text(): string {
    return this.doc.getText().toString()
  }

  /** Where two authors insert at one place, the text of the one with the lower number comes first. */
  writeAs(author: number): void {
    this.doc.clientID = author
  }

  /** Edits only what differs. Half a surrogate pair becomes U+FFFD now, as it would when Yjs encodes it. */
  setText(text: string): void {
    const shared = this.doc.getText()
    const edits = textEdits(this.text, text.replace(LONE_SURROGATE, '\uFFFD'))
    this.doc.transact(() => {
      for (const { at, remove, insert } of edits) {
        shared.delete(at, remove)
        shared.insert(at, insert)
      }
    })
  }

  /** Takes in the edits of another copy of this document. */
  merge(state: string): void {
    this.yjs.applyUpdate(this.doc, fromBase64(state))
  }

  /** The whole document as a Yjs update, in base64. */
  encode(): string {
    return toBase64(this.yjs.encodeStateAsUpdate(this.doc))
  }
}
