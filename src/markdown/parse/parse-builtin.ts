import type { Root } from 'mdast'
import { fromMarkdown, type Extension as TreeExtension } from 'mdast-util-from-markdown'
import type { Construct, ConstructRecord, Extension } from 'micromark-util-types'
import remarkCjkFriendly from 'remark-cjk-friendly/parseOnly'
import { type Pluggable, unified } from 'unified'
import type { MarkdownExtension } from '../extension.js'
import { HARMLESS_LENGTH, remarkLimits } from '../limits.js'
import { remarkGfm } from './remark-gfm.js'

/** Syntax that slows the parser down on every text, each with what a text must hold to use it. */
const MAY_HAVE_LINK = /@|www\.|:\/\//i
const MAY_HAVE_TABLE = /\||-:|:-/
const MAY_HAVE_CJK = /[^\0-\x7f]/

interface Options {
  extensions: Extension[]
  mdastExtensions: TreeExtension[]
}

const optionsByNeed = new Map<string, Options>()

/**
 * What remark-parse gives with the built-in plugins. The parser sets itself up for each call, which on the few lines of
 * an update costs more than parsing them, so it gets only the extensions that this text could use.
 */
export function parseBuiltIn(source: string, added: readonly MarkdownExtension[]): Root {
  const needs = [
    MAY_HAVE_LINK.test(source),
    MAY_HAVE_TABLE.test(source),
    MAY_HAVE_CJK.test(source),
    source.length > HARMLESS_LENGTH,
  ] as const
  const key = needs.join()
  const options = optionsByNeed.get(key) ?? optionsFor(...needs)
  optionsByNeed.set(key, options)
  return fromMarkdown(source, {
    extensions: options.extensions.concat(added.flatMap(({ syntax }) => syntax ?? [])),
    mdastExtensions: options.mdastExtensions.concat(added.map(({ nodes }) => nodes)),
  })
}

function optionsFor(links: boolean, tables: boolean, cjk: boolean, limits: boolean): Options {
  const plugins: Pluggable[] = [remarkGfm, ...(cjk ? [remarkCjkFriendly] : []), ...(limits ? [remarkLimits] : [])]
  const { micromarkExtensions = [], fromMarkdownExtensions = [] } = unified().use(plugins).freeze().data()
  const isNeeded = ({ name = '' }: Construct): boolean =>
    name === 'table' ? tables : links || !name.endsWith('Autolink')
  return {
    extensions: micromarkExtensions.map(
      (each): Extension => ({ ...each, text: only(each.text, isNeeded), flow: only(each.flow, isNeeded) }),
    ),
    // The one extension with a transform is that for bare links.
    mdastExtensions: fromMarkdownExtensions.flat().filter((each) => links || !each.transforms),
  }
}

function only(constructs: ConstructRecord = {}, isNeeded: (construct: Construct) => boolean): ConstructRecord {
  const entries = Object.entries(constructs).map(([code, list = []]) => [code, [list].flat().filter(isNeeded)] as const)
  return Object.fromEntries(entries.filter(([, list]) => list.length > 0))
}
