import { fromByteString, toByteString } from '../../schema/base64.js'
import { encodeBody, type StoredBody } from './body.js'

/** A request or a response as it passed, secrets included. It lives in memory only. */
export interface Message extends StoredBody {
  headers: Headers
}

export interface SentRequest extends Message {
  method: string
  url: string
}

export interface ReceivedResponse extends Message {
  status: number
}

const BOUNDARY = 'cassette-boundary'

/** Reads a request and leaves it fit to send. */
export async function readRequest(request: Request): Promise<SentRequest> {
  const headers = new Headers(request.headers)
  let bytes = new Uint8Array(await request.clone().arrayBuffer())
  const type = headers.get('content-type') ?? ''
  // A form's boundary is random, so no two runs would match.
  const boundary = /^multipart\/.*boundary="?([^";]+)/.exec(type)?.[1]
  if (boundary) {
    headers.set('content-type', type.replace(boundary, BOUNDARY))
    bytes = fromByteString(toByteString(bytes).replaceAll(`--${boundary}`, `--${BOUNDARY}`))
  }
  return { method: request.method, url: request.url, headers, ...encodeBody(bytes, headers) }
}
