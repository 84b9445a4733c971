import mermaid, { type MermaidConfig } from 'mermaid'
import { screenSource } from './screen-source.js'

/** A diagram as an image, in which a browser runs nothing, fetches nothing and follows no link. */
export interface Picture {
  url: string
  width: number
  height: number
  /** From `accTitle` and `accDescr`. */
  description: string
}

const CONFIG: MermaidConfig = {
  startOnLoad: false,
  securityLevel: 'strict',
  suppressErrorRendering: true,
  htmlLabels: false,
  dompurifyConfig: { ALLOWED_TAGS: ['br', 'b', 'i', 'em', 'strong'], ALLOWED_ATTR: [], ALLOW_DATA_ATTR: false },
  maxEdges: 200,
  // An image cannot use the page's web fonts, and must have the font that it was measured in.
  fontFamily: 'system-ui, sans-serif',
  themeVariables: { fontSize: '14px' },
  // Without HTML labels, an edge shows through its label, and the text of a mind map's circle starts at its centre.
  themeCSS: '.edgeLabel rect { opacity: 1 } .mindmap-node > circle ~ .label text { text-anchor: middle }',
  // A chat's column is narrow.
  sequence: { width: 110, height: 44, diagramMarginX: 8 },
}
/** Laid out, so that text can be measured, but unseen, and with nothing inherited from the page. */
const STAGE_STYLE =
  'all:initial;position:fixed;top:0;left:0;width:44rem;height:0;contain:strict;opacity:0;direction:ltr'
const PICTURES_KEPT = 50

const pictures = new Map<string, Promise<Picture | undefined>>()
let last: Promise<unknown> = Promise.resolve()
let count = 0

/** Undefined for a source that is wrong or refused. One at a time, because Mermaid's settings are global. */
export function draw(source: string, isDark: boolean): Promise<Picture | undefined> {
  const key = `${isDark} ${source}`
  const known = pictures.get(key)
  if (known) return known
  if (pictures.size >= PICTURES_KEPT) pictures.clear()
  const picture = last
    .then(() => drawNow(source, isDark))
    // Not kept, since what failed may be the load of one of Mermaid's own chunks.
    .catch(() => void pictures.delete(key))
  pictures.set(key, picture)
  last = picture
  return picture
}

async function drawNow(source: string, isDark: boolean): Promise<Picture | undefined> {
  const screened = screenSource(source)
  if (screened === undefined) return undefined
  mermaid.initialize({ ...CONFIG, theme: isDark ? 'dark' : 'default' })
  // Mermaid has the last word on whether the source still brings settings.
  const { config } = await mermaid.parse(screened)
  if (Object.keys(config).length > 0) return undefined

  const stage = document.createElement('div')
  stage.style.cssText = STAGE_STYLE
  stage.inert = true
  document.body.append(stage)
  try {
    return toPicture((await mermaid.render(`tw-diagram-${count++}`, screened, stage)).svg)
  } finally {
    stage.remove()
  }
}

/** Mermaid writes HTML that fills its parent. An image needs XML, and a size of its own. */
function toPicture(markup: string): Picture | undefined {
  const svg = new DOMParser().parseFromString(markup, 'text/html').querySelector('svg')
  const [, , width, height] = svg?.getAttribute('viewBox')?.split(/[ ,]+/).map(Number).map(Math.ceil) ?? []
  if (!svg || !width || !height) return undefined
  svg.setAttribute('width', String(width))
  svg.setAttribute('height', String(height))
  svg.removeAttribute('style')
  const description = [...svg.querySelectorAll(':scope > title, :scope > desc')]
    .map((each) => each.textContent)
    .join('. ')
  const url = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`
  return { url, width, height, description }
}
