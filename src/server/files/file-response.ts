import type { StoreReader } from '../../store/store.js'
import { readPiece } from './pieces.js'
import type { StoredFile } from './stored-file.js'

/** The file's bytes, read a piece at a time, with headers under which no browser runs them. */
export function fileResponse(store: StoreReader, file: StoredFile): Response {
  let index = 0
  const body = new ReadableStream<Uint8Array>({
    async pull(stream) {
      stream.enqueue(await readPiece(store, file.fileId, index++))
      if (index === file.pieces) stream.close()
    },
  })
  return new Response(body, {
    headers: {
      'Content-Type': file.encoding ? `${file.mediaType}; charset=${file.encoding}` : file.mediaType,
      'Content-Length': String(file.size),
      'Content-Disposition': dispositionOf(file.filename),
      'Content-Security-Policy': "sandbox; default-src 'none'",
      'X-Content-Type-Options': 'nosniff',
      'Cross-Origin-Resource-Policy': 'same-origin',
    },
  })
}

/** RFC 6266: a plain name for old clients, and the real one percent-encoded. */
function dispositionOf(filename: string): string {
  const encoded = encodeURIComponent(filename).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)
  return `attachment; filename="${filename.replace(/[^\w. -]/gu, '_')}"; filename*=UTF-8''${encoded}`
}
