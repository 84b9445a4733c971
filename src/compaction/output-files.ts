import { toBase64 } from '../schema/base64.js'

/** A piece of a tool's result. In `ai` 7 a file there may hold bytes or a `URL`, and JSON keeps neither. */
interface Item {
  data?: { data?: unknown; url?: unknown }
}

export function withBase64<Given>(item: Given): Given {
  const file = (item as Item | null)?.data
  const bytes = file?.data instanceof ArrayBuffer ? new Uint8Array(file.data) : file?.data
  return bytes instanceof Uint8Array ? { ...item, data: { ...file, data: toBase64(bytes) } } : item
}

export function withUrl<Given>(item: Given): Given {
  const file = (item as Item | null)?.data
  const url = file?.url
  return typeof url === 'string' && URL.canParse(url) ? { ...item, data: { ...file, url: new URL(url) } } : item
}
