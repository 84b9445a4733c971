import type { Code, Construct, Effects, Extension, State, TokenizeContext } from 'micromark-util-types'
import { CLOSERS, DELIMITER_LENGTH, MAX_LENGTH } from './delimiters.js'

declare module 'micromark-util-types' {
  interface TokenTypeMap {
    twMathText: 'twMathText'
    twMathBlock: 'twMathBlock'
    twMathLine: 'twMathLine'
  }
}

/** `\[1\]` and `\[citation needed\]` are Markdown's own escaped brackets. */
const BRACKETED_PROSE = /^\\\[(?:\d[\d, ]*|\p{L}[\p{L} ]{3,})\\\]$/u
/** The first line of a block: a delimiter alone, or with something that prose would not have. */
const BLOCK_START = /^(?:\$\$|\\\[)(?:\s*$|[^`]*(?:[=^_]|\\[a-z])[^`]*$)/i

/** The parser gives line endings, tabs and the spaces that fill a tab as negative codes. */
const isLineEnding = (code: Code): boolean => code !== null && code < -2
const characterOf = (code: number): string => (code < 0 ? ' ' : String.fromCharCode(code))

/** Reads a formula a character at a time, and knows when it is closed. */
class Reading {
  source = ''
  isClosed = false
  /** The last character with the one before it, unless that is the second half of an escape. */
  pair = ''

  get closer(): string | undefined {
    return CLOSERS[this.source.slice(0, DELIMITER_LENGTH)]
  }

  get isNoFormula(): boolean {
    return this.source.length >= DELIMITER_LENGTH && (this.closer === undefined || this.source === '$$$')
  }

  add(code: number): void {
    const character = characterOf(code)
    this.source += character
    if (this.source.length <= DELIMITER_LENGTH) return
    this.pair = (/^\\./.test(this.pair) ? '' : this.pair.slice(-1)) + character
    this.isClosed = this.pair === this.closer
  }
}

function consumeLineEnding(effects: Effects, code: Code): void {
  effects.enter('lineEnding')
  effects.consume(code)
  effects.exit('lineEnding')
}

/** A formula inside a paragraph, a heading or a cell. */
function tokenizeText(this: TokenizeContext, effects: Effects, ok: State, nok: State): State {
  const reading = new Reading()
  const followsDollar = this.previous === '$'.charCodeAt(0) && this.events.at(-1)?.[1].type === 'data'

  const lineStart: State = (code) => {
    if (code === null) return nok(code)
    if (!isLineEnding(code)) {
      effects.enter('twMathLine')
      return inLine(code)
    }
    reading.add(code)
    consumeLineEnding(effects, code)
    return lineStart
  }
  const inLine: State = (code) => {
    if (code === null || isLineEnding(code)) {
      effects.exit('twMathLine')
      return lineStart(code)
    }
    reading.add(code)
    const { source, pair, isClosed } = reading
    // A backtick may start code that holds the closer. Giving up at a second opener keeps the search linear.
    const isBroken = source.endsWith('`') || (!isClosed && source.startsWith(pair) && pair.length === DELIMITER_LENGTH)
    if (reading.isNoFormula || isBroken || source.length > MAX_LENGTH) return nok(code)
    if (isClosed && (BRACKETED_PROSE.test(source) || !source.slice(DELIMITER_LENGTH, -DELIMITER_LENGTH).trim()))
      return nok(code)
    effects.consume(code)
    if (!isClosed) return inLine
    effects.exit('twMathLine')
    effects.exit('twMathText')
    return ok
  }
  return (code) => {
    if (followsDollar && code === this.previous) return nok(code)
    effects.enter('twMathText')
    return lineStart(code)
  }
}

/** Whether the next line is still inside the quote or the item that the block is in. */
const nextLine: Construct = {
  partial: true,
  tokenize(effects, ok, nok) {
    return (code) => {
      consumeLineEnding(effects, code)
      return (first) => (this.parser.lazy[this.now().line] ? nok(first) : ok(first))
    }
  },
}

/** A formula over several lines, which may look like list items or be blank. Like a fence, it needs no end to be one. */
function tokenizeBlock(this: TokenizeContext, effects: Effects, ok: State, nok: State): State {
  const reading = new Reading()
  let isFirstLine = true

  const lineStart: State = (code) => {
    if (code === null || isLineEnding(code)) return lineEnd(code)
    effects.enter('twMathLine')
    return inLine(code)
  }
  const inLine: State = (code) => {
    if (code === null || isLineEnding(code)) {
      effects.exit('twMathLine')
      return lineEnd(code)
    }
    reading.add(code)
    if (isFirstLine && (reading.isNoFormula || reading.isClosed || reading.source.length > MAX_LENGTH)) return nok(code)
    effects.consume(code)
    if (!reading.isClosed) return inLine
    effects.exit('twMathLine')
    effects.exit('twMathBlock')
    return afterCloser
  }
  const lineEnd: State = (code) => {
    // Not before its first line has ended: what a line is must not change once later text relies on it.
    if (isFirstLine && (code === null || !BLOCK_START.test(reading.source))) return nok(code)
    if (this.interrupt) return ok(code)
    isFirstLine = false
    if (code === null || reading.source.length > MAX_LENGTH) return unclosed(code)
    reading.add(code)
    return effects.attempt(nextLine, lineStart, unclosed)(code)
  }
  const unclosed: State = (code) => {
    effects.exit('twMathBlock')
    return ok(code)
  }
  const afterCloser: State = (code) => {
    if (code === null || isLineEnding(code)) return ok(code)
    if (characterOf(code) === ' ') {
      effects.enter('whitespace')
      effects.consume(code)
      effects.exit('whitespace')
      return afterCloser
    }
    effects.enter('paragraph')
    effects.enter('chunkText', { contentType: 'text' })
    return inRemark(code)
  }
  // Words after the closer are a paragraph of their own.
  const inRemark: State = (code) => {
    if (code !== null && !isLineEnding(code)) {
      effects.consume(code)
      return inRemark
    }
    effects.exit('chunkText')
    effects.exit('paragraph')
    return ok(code)
  }
  return (code) => {
    effects.enter('twMathBlock')
    return lineStart(code)
  }
}

const atDelimiters = (construct: Construct): Extension['text'] => ({
  ['$'.charCodeAt(0)]: construct,
  ['\\'.charCodeAt(0)]: construct,
})

/** Teaches the parser where formulas start and end. */
export const mathSyntax: Extension = {
  text: atDelimiters({ name: 'twMathText', tokenize: tokenizeText }),
  flow: atDelimiters({ name: 'twMathBlock', tokenize: tokenizeBlock, concrete: true }),
}
