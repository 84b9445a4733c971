import katex from 'katex'
import { MAX_LENGTH } from './delimiters.js'

/** KaTeX counts expansions, but not their size, so a text may define no macros. Nor may it write to the console. */
const REFUSED_COMMAND = /\\(?:[gex]?def|(?:future)?let|(?:new|renew|provide)command|(?:err)?message|show)(?![a-z])/i
/** KaTeX makes as many columns as this environment asks for. */
const MANY_COLUMNS = /align(?:ed)?at\*?\}(?!\{\d\d?\})/
const COMMENT_OR_SPACE = /(\\.)|%.*|\s/g
/** A height or an offset of 100 em or more. `maxSize` holds neither for negative sizes nor for their sum. */
const HUGE_SIZE = /(?:(?:height|top|bottom|left|right|align):|(?:height|depth|voffset)=")-?\d{3,}[\d.]*em/
const LIMITS = { trust: false, strict: 'ignore', maxExpand: 1000, maxSize: 20 } as const

/** A formula as HTML that holds MathML for screen readers. Undefined for TeX that is wrong, or past a limit. */
export function typeset(tex: string, displayMode: boolean): string | undefined {
  if (tex.length > MAX_LENGTH || REFUSED_COMMAND.test(tex)) return undefined
  if (MANY_COLUMNS.test(tex.replace(COMMENT_OR_SPACE, '$1'))) return undefined
  try {
    const html = katex.renderToString(tex, {
      ...LIMITS,
      displayMode,
      output: hasStylesheet() ? 'htmlAndMathml' : 'mathml',
    })
    return HUGE_SIZE.test(html) ? undefined : html
  } catch {
    return undefined
  }
}

/** Without its stylesheet KaTeX's HTML is a jumble, while browsers draw MathML by themselves. */
function hasStylesheet(): boolean {
  let found = false
  document.fonts?.forEach(({ family }) => {
    found ||= family.includes('KaTeX_Main')
  })
  return found
}

export type Typeset = typeof typeset
