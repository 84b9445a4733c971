// Mermaid measures a diagram in the page itself, where a picture or a style that names an address would be fetched.

const MAX_LENGTH = 10_000

const FRONT_MATTER = /^\s*---[ \t]*\n(.*?)\n[ \t]*---[ \t]*\n/s
const TITLE = /^title:.*$/m
const DIRECTIVE = /%%\{.*?\}%%/gs

const FETCHES = [
  // CSS, but not a method such as `getUrl(id)` or `url()`.
  /(?<![a-z])url\((?!\))|image-set\(|@import/i,
  // A node that is a picture.
  /@\{.*\bimg\b/s,
  // The icon of an actor in a sequence.
  /properties.*"icon"/is,
]
/** Some of Mermaid's parsers join the pieces of a style, and drop what is between them. */
const STYLE_LINE = /(?:style|classDef)\s.*/gi
const FILLER = /\/\*.*?\*\/|["'\s]/g

const fromHex = (digits: string): string => String.fromCodePoint(Math.min(Number.parseInt(digits, 16), 0x10ffff))

/** The escapes of a string in YAML or JSON. */
const unescapeData = (text: string): string =>
  text.replace(
    /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|\n\s*|(\\))/g,
    (_all, x, u, long, slash = '') => ((x ?? u ?? long) ? fromHex(x ?? u ?? long) : slash),
  )

const unescapeCss = (text: string): string =>
  text.replace(/\\(?:([\da-f]{1,6})\s?|(.))/gi, (_all, hex, character) => character ?? fromHex(hex))

/** The source without its own settings, but for a title. Undefined if it is too long, or could cause a request. */
export function screenSource(source: string): string | undefined {
  if (source.length > MAX_LENGTH) return undefined
  const screened = source
    .replace(/\r\n?/g, '\n')
    .replace(FRONT_MATTER, (_all, settings: string) => TITLE.exec(settings)?.[0].replace(/.+/, '---\n$&\n---\n') ?? '')
    .replace(DIRECTIVE, '')
  // Mermaid drops comment lines, which joins what is around them.
  const code = screened.replace(/^\s*%%.*\n?/gm, '')
  const readings = [screened, code, code.match(STYLE_LINE)?.join(';').replace(FILLER, '') ?? '']
    .flatMap((text) => [text, unescapeData(text)])
    .flatMap((text) => [text, unescapeCss(text)])
  return readings.some((text) => FETCHES.some((pattern) => pattern.test(text))) ? undefined : screened
}
