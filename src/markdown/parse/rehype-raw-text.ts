import type { Parents, Root } from 'hast'

/** Makes raw HTML text. A block of it gets a box of its own: bare, it would lose its lines and spacing. */
export function rehypeRawText(): (tree: Root) => void {
  return function convert(parent: Parents): void {
    // React allows no text between a table's rows.
    if (parent.type === 'element' && (parent.tagName === 'table' || parent.tagName === 'tbody')) {
      parent.children = parent.children.filter((node) => node.type !== 'text' || node.value.trim() !== '')
    }
    for (const [at, node] of parent.children.entries()) {
      if (node.type === 'element') convert(node)
      if (node.type !== 'raw') continue
      const text = { type: 'text', value: node.value } as const
      const properties = { className: ['tw-plain'], dataTwWrap: '' }
      parent.children[at] =
        parent.type === 'root' ? { type: 'element', tagName: 'div', properties, children: [text] } : text
    }
  }
}
