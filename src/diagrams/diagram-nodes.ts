import type { Nodes, Parent } from 'mdast'
import type { Extension } from 'mdast-util-from-markdown'

export const DIAGRAM_TAG = 'tw-diagram'

/** Its one child is the code block, which shows whenever the picture does not. */
interface DiagramNode extends Parent {
  type: 'twDiagram'
}

declare module 'mdast' {
  interface RootContentMap {
    twDiagram: DiagramNode
  }
}

const closed = new WeakSet<object>()

function wrapDiagrams(parent: Nodes): void {
  if (!('children' in parent) || parent.type === 'paragraph') return
  const children: Nodes[] = parent.children
  for (const [at, node] of children.entries()) {
    if (node.type === 'code' && node.lang?.toLowerCase() === 'mermaid' && closed.has(node))
      children[at] = { type: 'twDiagram', children: [node], position: node.position, data: { hName: DIAGRAM_TAG } }
    else wrapDiagrams(node)
  }
}

/** Wraps each `mermaid` code block that has its closing fence. */
export const diagramNodes: Extension = {
  enter: {
    codeFencedFenceSequence() {
      // At the opening fence the block is the innermost node. At the closing one, its content is.
      const block = this.stack.at(-2)
      if (block?.type === 'code') closed.add(block)
    },
  },
  transforms: [wrapDiagrams],
}
