// A browser opens six HTTP/1.1 connections to a host. With the feed taking one, three for answers leaves two for Send,
// Stop and page loads. The newest streams keep theirs; an older one gives way, and its reader polls instead.
import { newId } from '../../schema/ids.js'

const STREAMS_AT_ONCE = 3

interface StreamSlot {
  /** Aborts when enough newer streams are open, in this tab or another, and with the reader's own signal. */
  signal: AbortSignal
  release(): void
}

export function takeStreamSlot(reader: AbortSignal): StreamSlot {
  const controller = new AbortController()
  reader.addEventListener('abort', () => controller.abort())
  if (typeof window === 'undefined' || typeof BroadcastChannel === 'undefined') {
    return { signal: controller.signal, release() {} }
  }
  const channel = new BroadcastChannel('turnwire streams 1')
  const own = `${Date.now()} ${newId()}`
  const newer = new Set<string>()
  channel.onmessage = ({ data: { id, open } }: MessageEvent<{ id: string; open: boolean }>) => {
    if (open && id > own) newer.add(id)
    else newer.delete(id)
    if (newer.size >= STREAMS_AT_ONCE) controller.abort()
  }
  channel.postMessage({ id: own, open: true })
  return {
    signal: controller.signal,
    release() {
      channel.postMessage({ id: own, open: false })
      channel.close()
    },
  }
}
