import { toByteString } from '../../schema/base64.js'
import type { StoredBody } from './body.js'
import { CassetteError } from './cassette-error.js'
import type { Message } from './message.js'

export const REDACTED = '[redacted]'

/** A shorter value, such as the fake key "test", also occurs by chance. */
const DISTINCT_LENGTH = 8
const SECRET_HEADER = /auth(?!enticate)|key|token(?!s)|secret|password|cookie|signature|credential/
const PLAIN_HEADER = /^(?:accept|content-|user-agent|host|origin|referer|x-amz-date|x-amz-content)|-(?:beta|version)$/
const OPAQUE_VALUE = /^[\w.~+/=-]{16,}$/
const SECRET_PARAMETER = /(?:key|token|secret|password|signature|credential|auth|authorization|^sig|^code)$/i
const NAMES = String.raw`[\w-]{0,40}(?:(?:api|access|secret|private)[-_]?key|(?:access|refresh|session|security|auth|id)[-_]?token|secret|password|authorization)`

/** Each match is a secret. A bare `signature` or `key` is none: thinking blocks and tool inputs need theirs back. */
const SECRET_SHAPES = [
  new RegExp(String.raw`(?<="${NAMES}": ?")(?:[^"\\]|\\.)+(?=")`, 'gi'),
  new RegExp(String.raw`(?<=\\"${NAMES}\\": ?\\")[^"\\]+(?=\\")`, 'gi'),
  new RegExp(String.raw`(?<=(?:\b${NAMES}|[?&](?:key|token|sig)|X-Amz-(?:Signature|Credential))=)[^\s&"'\\]+`, 'gi'),
  /(?<="token": ?")[\w.~+/=;:-]{20,}(?=")/g,
  /(?<=\bSignature=)[\da-f]{64}/g,
  /(?<=\bBearer )[\w.~+/=-]{16,}/g,
  /(?<![\w-])(?:sk-|csk-|gsk_|xai-|gh[opsu]_)[\w*-]{16,}/g,
  /(?<![\w+/-])(?:AIza[\w-]{35}|A[KS]IA[A-Z\d]{16})(?![\w+-])/g,
  /(?<![\w-])eyJ[\w-]+\.[\w-]+\.[\w-]+/g,
]

/** Knows the secrets of one scenario, and takes them out of whatever is to be written or shown. */
export class Secrets {
  readonly #spellings = new Set<string>()

  constructor(values: readonly string[] = []) {
    for (const value of values) this.#add(value.trim())
  }

  /** Notes the credentials that a message carries, since any other message may repeat them. */
  learn(message: Message & { url?: string }): void {
    const parameters = message.url ? [...new URL(message.url).searchParams] : []
    const found = [
      ...[...message.headers].flatMap(([name, value]) => (SECRET_HEADER.test(name) ? credentialsIn(name, value) : [])),
      // A route may send its key under any name.
      ...(message.url ? [...message.headers] : []).flatMap(([name, value]) =>
        !PLAIN_HEADER.test(name) && OPAQUE_VALUE.test(value) ? [value] : [],
      ),
      ...parameters.flatMap(([name, value]) => (SECRET_PARAMETER.test(name) ? [value] : [])),
      ...SECRET_SHAPES.flatMap((shape) => (message.bodyEncoding ? [] : (message.body.match(shape) ?? []))),
    ]
    for (const value of found) if (value.length >= DISTINCT_LENGTH) this.#add(value)
  }

  text(text: string, mask: (secret: string) => string = () => REDACTED): string {
    // The longest first, or one secret inside another would leave the rest of the other.
    const known = [...this.#spellings].sort((a, b) => b.length - a.length).map(patternOf)
    return [...known, ...SECRET_SHAPES].reduce((rest, pattern) => rest.replace(pattern, mask), text)
  }

  url(url: string): string {
    const { origin, pathname, searchParams } = new URL(url)
    searchParams.sort()
    const query = [...searchParams].map(
      ([name, value]) =>
        `${encodeURIComponent(name)}=${SECRET_PARAMETER.test(name) ? REDACTED : encodeURIComponent(value)}`,
    )
    return this.text(`${origin}${pathname}${query.length > 0 ? '?' : ''}${query.join('&')}`)
  }

  body({ body, bodyEncoding }: StoredBody): StoredBody {
    // Binary formats state their lengths, so the mask is as long as the secret.
    if (bodyEncoding) return { body: btoa(this.text(atob(body), (secret) => '*'.repeat(secret.length))), bodyEncoding }
    return { body: this.text(body) }
  }

  /** Throws if a stream spells a secret over several deltas, where no replacement can reach it. */
  refuseIfSpelledOut({ body, bodyEncoding }: StoredBody): void {
    const joined = new Map<string, string>()
    for (const [, name = '', value] of (bodyEncoding ? atob(body) : body).matchAll(/"(\w+)": ?"((?:[^"\\]|\\.)*)"/g))
      joined.set(name, (joined.get(name) ?? '') + value)
    const distinct = [...this.#spellings].filter((secret) => secret.length >= DISTINCT_LENGTH)
    if ([...joined.values()].some((text) => distinct.some((secret) => text.includes(secret))))
      throw new CassetteError('a response spells out a secret in pieces. Keep it from the model')
  }

  #add(value: string): void {
    if (value === '') return
    const inJson = JSON.stringify(value).slice(1, -1)
    const bytes = toByteString(new TextEncoder().encode(value))
    const inForm = new URLSearchParams({ v: value }).toString().slice(2)
    const spellings = [value, bytes, inJson, inJson.replaceAll('/', '\\/'), inForm, inForm.replaceAll('+', '%20')]
    if (value.length >= DISTINCT_LENGTH) spellings.push(btoa(bytes).replace(/=+$/, ''))
    for (const spelling of spellings) this.#spellings.add(spelling)
  }
}

function credentialsIn(name: string, value: string): string[] {
  if (name.endsWith('cookie')) {
    const pairs = value.split(';').slice(0, name === 'set-cookie' ? 1 : undefined)
    return pairs.map((pair) => pair.slice(pair.indexOf('=') + 1))
  }
  const signed = value.match(/(?<=Credential=)[^/]+|(?<=Signature=)\w+/g) ?? []
  return [value.replace(/^\w+ /, ''), ...signed]
}

function patternOf(secret: string): RegExp {
  const escaped = secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
  return new RegExp(secret.length < DISTINCT_LENGTH ? `(?<!\\w)${escaped}(?!\\w)` : escaped, 'g')
}
