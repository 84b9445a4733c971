// Fails when a page of the manual has a TypeScript sample that does not compile against the package's entry points, or
// a relative link or anchor that leads nowhere. `node scripts/check-docs.mjs page.md…` checks only those pages.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { fromMarkdown } from 'mdast-util-from-markdown'
import { sampleProblems } from './check-docs-samples.mjs'

function* descendantsOf(node) {
  for (const child of node.children ?? []) yield* [child, ...descendantsOf(child)]
}

const parsed = new Map()

function nodesOf(page) {
  const path = resolve(page)
  if (!parsed.has(path)) parsed.set(path, [...descendantsOf(fromMarkdown(readFileSync(path, 'utf8')))])
  return parsed.get(path)
}

/** As GitHub makes them: a heading that comes again gets a number. */
function anchorsOf(page) {
  const anchors = new Set()
  for (const heading of nodesOf(page).filter(({ type }) => type === 'heading')) {
    const text = [...descendantsOf(heading)].map(({ value = '' }) => value).join('')
    const slug = text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-')
    let anchor = slug
    for (let count = 1; anchors.has(anchor); count++) anchor = `${slug}-${count}`
    anchors.add(anchor)
  }
  return anchors
}

function problemWithLink(page, url) {
  if (URL.canParse(url)) return undefined
  const [path, anchor] = url.split('#').map(decodeURIComponent)
  const target = path ? resolve(dirname(page), path) : page
  if (!existsSync(target)) return 'there is no such file'
  if (anchor && target.endsWith('.md') && !anchorsOf(target).has(anchor)) return 'there is no such heading'
  return undefined
}

function linkProblems(page) {
  return nodesOf(page).flatMap(({ url, position }) => {
    const problem = url !== undefined && problemWithLink(page, url)
    return problem ? [`${page}:${position.start.line}: links to ${url}, but ${problem}`] : []
  })
}

function samplesOf(page) {
  return nodesOf(page)
    .filter(({ type, lang }) => type === 'code' && /^(tsx?|typescript)$/.test(lang))
    .map(({ lang, value, position }) => ({ page, lang, code: value, fenceLine: position.start.line }))
}

function wholeManual() {
  const docs = readdirSync('docs').filter((name) => name.endsWith('.md'))
  return ['README.md', 'CONTRIBUTING.md', ...docs.map((name) => `docs/${name}`)]
}

const pages = process.argv.length > 2 ? process.argv.slice(2) : wholeManual()
const samples = pages.flatMap(samplesOf)
const problems = [...pages.flatMap(linkProblems), ...sampleProblems(samples)]
for (const problem of problems) console.error(problem)
console.log(`Pages: ${pages.length}. Samples: ${samples.length}. Problems: ${problems.length}.`)
if (problems.length > 0) process.exitCode = 1
