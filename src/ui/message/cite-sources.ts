import { remoteUrl, safeUrl } from '../../markdown/url-policy.js'
import type { SourcePart } from '../../schema/parts.js'

export interface Citation {
  key: string
  title?: string
  /** Only an address of the web, or of the app. */
  href?: string
  /** Where the link really leads, whatever its title says. */
  host?: string
}

/** One citation for each page or document, in the order of first mention. Parts of one page count as one. */
export function citeSources(sources: readonly SourcePart[]): Citation[] {
  const citations = new Map<string, Citation>()
  for (const { sourceId, url = '', title: given } of sources) {
    const title = given?.trim() || undefined
    const href = safeUrl(url, 'src')
    const remote = href ? remoteUrl(href) : undefined
    const key = (remote?.href ?? href)?.split('#')[0] ?? `document ${title ?? sourceId}`
    const known = citations.get(key)
    if (known) known.title ??= title
    else citations.set(key, { key, title, href, host: remote?.host.replace(/^www\./, '') })
  }
  return [...citations.values()]
}
