import type { Element, Parents, Root } from 'hast'
import { urlAttributes } from 'html-url-attributes'
import type { MarkdownLabels } from '../labels.js'
import { remoteUrl, safeUrl } from '../url-policy.js'

/** The one id that remark-rehype does not prefix. */
const FOOTNOTE_HEADING_ID = 'footnote-label'

interface AttributeOptions {
  idPrefix: string
  labels: MarkdownLabels
}

/** Drops unsafe addresses. Sets attributes in the tree and not in components, so that an app's own components receive them too. */
export function rehypeAttributes({ idPrefix, labels }: AttributeOptions): (tree: Root) => void {
  const headingId = idPrefix + FOOTNOTE_HEADING_ID

  function setAttributes({ tagName, properties }: Element): void {
    for (const name in properties) {
      const tags = Object.hasOwn(urlAttributes, name) ? urlAttributes[name] : []
      if (tags === null || tags?.includes(tagName)) properties[name] = safeUrl(String(properties[name] || ''), name)
    }
    if (tagName === 'a' && typeof properties.href === 'string' && remoteUrl(properties.href)) {
      properties.target = '_blank'
      properties.rel = ['noopener', 'noreferrer']
    }
    if (tagName === 'input' && properties.type === 'checkbox') {
      properties.ariaLabel ??= properties.checked ? labels.taskDone : labels.taskOpen
    }
    if (properties.id === FOOTNOTE_HEADING_ID) properties.id = headingId
    if (properties.dataFootnoteRef) properties.ariaDescribedBy = [headingId]
  }

  return function visit(parent: Parents): void {
    for (const node of parent.children) {
      if (node.type !== 'element') continue
      setAttributes(node)
      visit(node)
    }
  }
}
