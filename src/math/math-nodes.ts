import type { Literal, Nodes, PhrasingContent } from 'mdast'
import type { Extension, Handle } from 'mdast-util-from-markdown'

export const MATH_TAG = 'tw-math'

/** Its `value` is its source, delimiters included. */
interface MathNode extends Literal {
  type: 'twMath'
}

declare module 'mdast' {
  interface PhrasingContentMap {
    twMath: MathNode
  }
  interface RootContentMap {
    twMath: MathNode
  }
}

/** The source is in a `code`, so that it does not count for the direction of the text, and outlives a sanitiser. */
function mathNode(value: string, display: boolean): MathNode {
  return {
    type: 'twMath',
    value,
    data: {
      hName: MATH_TAG,
      hProperties: { dataDisplay: display },
      hChildren: [{ type: 'element', tagName: 'code', properties: {}, children: [{ type: 'text', value }] }],
    },
  }
}

const enter: Handle = function (token) {
  const source = this.sliceSerialize(token)
  this.enter(mathNode(source, token.type === 'twMathBlock' || source.startsWith('\\[')), token)
}

const exit: Handle = function (token) {
  this.exit(token)
}

/** `$$…$$` is part of its sentence, unless it has a line to itself. */
function displayLoneFormulas(node: Nodes): void {
  if (!('children' in node)) return
  if (node.type !== 'paragraph') {
    node.children.forEach(displayLoneFormulas)
    return
  }
  for (const [at, child] of node.children.entries()) {
    if (child.type !== 'twMath' || !child.value.startsWith('$$')) continue
    if (breaksLine(node.children[at - 1], /[\r\n]$/) && breaksLine(node.children[at + 1], /^[\r\n]/))
      child.data = mathNode(child.value, true).data
  }
}

function breaksLine(neighbour: PhrasingContent | undefined, edge: RegExp): boolean {
  return !neighbour || neighbour.type === 'break' || (neighbour.type === 'text' && edge.test(neighbour.value))
}

/** Makes nodes of what `mathSyntax` has found. */
export const mathNodes: Extension = {
  enter: { twMathText: enter, twMathBlock: enter },
  exit: { twMathText: exit, twMathBlock: exit },
  transforms: [displayLoneFormulas],
}
