// What the playground, the stories and the tests share of their Vite set-up.
import { fileURLToPath } from 'node:url'
import type { Alias, Plugin } from 'vite'

export const fromRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url))

/** They import the package by name, as its users do, and get the source. */
export const SOURCE_ALIASES: Alias[] = [
  { find: /^turnwire$/, replacement: fromRoot('src/index.ts') },
  { find: 'turnwire/styles.css', replacement: fromRoot('src/ui/styles/index.css') },
  { find: /^turnwire\/(sqlite|postgres)$/, replacement: fromRoot('src/store/$1.ts') },
  { find: /^turnwire\/(\w+)$/, replacement: fromRoot('src/$1/index.ts') },
]

/** KaTeX brings each font in three formats, and every browser that we support takes the first. */
export function woff2Only(): Plugin {
  return {
    name: 'woff2-only',
    enforce: 'pre',
    transform: (css, id) =>
      id.includes('katex.min.css') ? css.replace(/,url\([^)]+\.(?:woff|ttf)\) format\("\w+"\)/g, '') : undefined,
  }
}
