import type { UIMessageChunk } from 'ai'

/** A chunk as a client gets it: plain JSON, without the provider's signatures and item ids. */
export function forClient(chunk: UIMessageChunk): UIMessageChunk {
  // `ai` 7 adds citations here, with the provider's data in them. Their sources are chunks of their own.
  if (chunk.type === 'text-end') return { type: chunk.type, id: chunk.id }
  const plain = 'providerMetadata' in chunk ? { ...chunk, providerMetadata: undefined } : chunk
  if (plain.type !== 'tool-input-available' && plain.type !== 'tool-output-available') return plain
  try {
    // A copy, because the tool may go on changing what it was given or has returned.
    return JSON.parse(JSON.stringify(plain, plain.providerExecuted ? withoutEncrypted : undefined))
  } catch {
    if (plain.type === 'tool-input-available') return { ...plain, input: {} }
    return {
      type: 'tool-output-error',
      toolCallId: plain.toolCallId,
      errorText: 'The result cannot be written as JSON.',
    }
  }
}

/** The results of a provider's own tools hold large blobs that only it can read. */
function withoutEncrypted(key: string, value: unknown): unknown {
  return key.startsWith('encrypted') ? undefined : value
}
