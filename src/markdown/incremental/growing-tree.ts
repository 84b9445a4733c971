import type { Root as HastRoot } from 'hast'
import type { Root } from 'mdast'
import type { MarkdownExtension } from '../extension.js'
import { grow, inspect, MAX_PARSE, NO_SIZE, OverLimit, type Size } from '../limits.js'
import type { MarkdownProcessor } from '../parse/create-processor.js'
import { mendTail } from '../parse/mend-tail.js'
import { extendLeaf } from './extend-leaf.js'
import { findCuts, followSeam, holds, isLoose, type Seam } from './find-cuts.js'
import { joinTrees, shiftPositions } from './join-trees.js'

/** The part of a text that nothing appended can change, and how the rest goes on from it. */
interface Settled {
  text: string
  size: Size
  tree: HastRoot
  seam: Seam
  context: string
  /** When the cut is inside a block, the last state that was between blocks. */
  outside?: Settled
}

/** What is not settled, as it is shown. */
interface Tail {
  source: string
  tree: Root
  /** The text's length when this was parsed; absent if it was mended, or plugins have had the tree. */
  parsedAt?: number
}

const NOTHING: Settled = { text: '', size: NO_SIZE, tree: { type: 'root', children: [] }, seam: [], context: '' }
/** A cut costs a parse, so it has to take this many characters off every later one. */
const MIN_CUT = 16
/** After this many characters the parser runs again in any case, so that cuts go on. */
const MAX_UNPARSED = 200
/** A long text that comes at once is taken in slices, because parsing one long list or table is not linear. */
const SLICE = 8000
/** One repair can uncover another: without its `**`, the line `- **` is a bare list marker. */
const MAX_REPAIRS = 4

/**
 * The tree of a text that grows. Finished blocks, items, rows and lines of code are converted once; each update parses
 * only what follows them. When something new bears on what was settled, that is parsed again.
 */
export class GrowingTree {
  private settled = NOTHING
  private previous = ''
  private tail?: Tail

  /** An app's plugins may relate any two places, so with them only whole blocks settle, and only while streaming. */
  constructor(
    private readonly processor: MarkdownProcessor,
    private readonly hasPlugins: boolean,
    private readonly extensions: readonly MarkdownExtension[],
  ) {}

  update(text: string, streaming: boolean): HastRoot {
    const grows = this.previous !== '' && text.length > this.previous.length
    const mayCut = streaming || (this.hasPlugins ? text.length > MAX_PARSE : grows || text.length > SLICE)
    const isKept = text.slice(0, this.settled.text.length) === this.settled.text && this.isStillSettled(text)
    if (!isKept || (this.hasPlugins && !mayCut)) this.settled = NOTHING
    this.previous = text
    grow(this.settled.size, text.slice(this.settled.text.length))

    let end = this.settled.text.length + SLICE
    // Slices grow with what could not be cut, so that a text with no cut is parsed a few times only.
    for (; mayCut && end < text.length; end += Math.max(SLICE, end - this.settled.text.length)) {
      this.parseRest(text.slice(0, text.lastIndexOf('\n', end) + 1 || end), true)
    }
    this.tail = (streaming && isKept && this.extend(text)) || this.parseAndMend(text, streaming, mayCut)
    return joinTrees(this.settled.tree, this.convert(this.tail.tree, this.tail.source), this.settled.seam)
  }

  /** A cut was chosen by what came after it, so that must still be there too. */
  private isStillSettled(text: string): boolean {
    const from = this.settled.text.length
    return text.startsWith(this.previous.slice(from), from)
  }

  private parseAndMend(text: string, streaming: boolean, mayCut: boolean): Tail {
    const [whole, parsed] = this.parseRest(text, mayCut)
    let [source, tree] = [whole, parsed]
    for (let repairs = 0; streaming && repairs < MAX_REPAIRS; repairs++) {
      const heldBack = this.extensions
        .map(({ unfinishedAt }) => unfinishedAt?.(source, tree))
        .find((at) => at !== undefined)
      const mended = heldBack === undefined ? mendTail(source, tree) : source.slice(0, heldBack)
      if (mended === source) break
      source = mended
      tree = this.processor.parse(source)
      inspect(tree)
      this.fitsSeam(tree)
    }
    return { source, tree, parsedAt: source === whole && !this.hasPlugins ? text.length : undefined }
  }

  private extend(text: string): Tail | undefined {
    const { tail, settled } = this
    if (tail?.parsedAt === undefined || text.length - tail.parsedAt > MAX_UNPARSED) return undefined
    const source = settled.context + text.slice(settled.text.length)
    return extendLeaf(tail.tree, source, tail.source.length) ? { ...tail, source } : undefined
  }

  /** Converts a tree of what is not settled, and gives its elements their positions in the whole text. */
  private convert(tree: Root, source: string): HastRoot {
    const { size, context } = this.settled
    const converted = this.processor.toHast(tree, source)
    if (size.length > 0)
      shiftPositions(converted, size.length - context.length, size.lines - grow(NO_SIZE, context).lines)
    return converted
  }

  /** Parses what is not settled, and settles as much of it as it can. Gives what is left, and its tree. */
  private parseRest(text: string, mayCut: boolean): [string, Root] {
    const { context, text: before } = this.settled
    const source = context + text.slice(before.length)
    if (source.length > MAX_PARSE) throw new OverLimit()
    const tree = this.processor.parse(source)
    // A definition bears on every reference, before or after it.
    const { hasDefinition } = inspect(tree)
    if (hasDefinition && before !== '') {
      this.settled = NOTHING
      return this.parseRest(text, false)
    }
    if (!this.fitsSeam(tree)) {
      this.settled = this.settled.outside ?? NOTHING
      return this.parseRest(text, mayCut)
    }
    if (!mayCut || hasDefinition || source.length - context.length < MIN_CUT) return [source, tree]

    for (const cut of findCuts(source, tree)) {
      const length = cut.offset - context.length
      if (length < MIN_CUT || (this.hasPlugins && cut.seam.length > 0)) continue
      const rest = cut.context + source.slice(cut.offset)
      const right = this.processor.parse(rest)
      if (!holds(cut, right)) continue
      const left = this.convert(cut.left, source)
      const outside = cut.seam.length > 0 ? (this.settled.outside ?? this.settled) : undefined
      const joined = joinTrees(this.settled.tree, left, this.settled.seam)
      this.settled = {
        text: text.slice(0, before.length + length),
        size: grow(this.settled.size, source.slice(context.length, cut.offset)),
        tree: joined,
        seam: cut.seam,
        context: cut.context,
        outside,
      }
      this.fitsSeam(right)
      return [rest, right]
    }
    return [source, tree]
  }

  /**
   * Marks lists that go on from a loose one as loose. False if one that was settled as tight has become loose, or if an
   * extension has claimed a code block whose first lines are settled.
   */
  private fitsSeam(tree: Root): boolean {
    const { seam } = this.settled
    const nodes = followSeam(tree, seam)
    if (seam.at(-1)?.type === 'code' && nodes.length < seam.length) return false
    return nodes.every((node, depth) => {
      if (node.type !== 'list') return true
      if (seam[depth]?.loose) node.spread = true
      return isLoose(node) === seam[depth]?.loose
    })
  }
}
