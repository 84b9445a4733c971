// Bundles the built package as an app would, and fails on a bundle that is over its budget or holds code of the wrong
// side. Sizes are minified and gzipped, without React; 1 kB is 1,000 bytes.
import { isBuiltin } from 'node:module'
import { relative, sep } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'

const BUDGETS = [
  { names: 'ChatPanel', from: 'turnwire', bytes: 90_000 },
  { names: 'readAiStream, reduceOverlays', from: 'turnwire/wire', bytes: 3000 },
  { names: 'readAiStream, reduceOverlays', from: 'turnwire', bytes: 3000 },
]
const FOR_BROWSERS = ['', '/wire', '/client', '/markdown', '/math', '/diagrams'].map((path) => `turnwire${path}`)
const FOR_ANY_RUNTIME = ['turnwire/server', 'turnwire/gateway', 'turnwire/mock']

const BROWSER_FOLDER = /^dist\/(index\.js$|(schema|wire|client|react|ui|markdown|math|diagrams)\/)/
const SERVER_PACKAGE = /node_modules\/(ai|@ai-sdk|@hono|hono|jose|kysely|libsql|zod|aws4fetch|chardet|diff)\//
/** The app brings these, and the optional ones load on use. */
const PEERS = /^(react|react-dom|katex|mermaid|msw|ws)($|\/)/
const ENTRY = `${process.cwd()}/size-entry.js`

async function bundle({ code, input = ENTRY, minify = true }) {
  const builtIns = new Set()
  const plugin = {
    name: 'size',
    enforce: 'pre',
    resolveId(id, importer) {
      if (id === ENTRY) return id
      if (!isBuiltin(id)) return null
      builtIns.add(`${pathOf(importer)} imports ${id}`)
      return false
    },
    load: (id) => (id === ENTRY ? code : null),
  }
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [plugin],
    build: { write: false, minify, modulePreload: false, rolldownOptions: { input, external: PEERS } },
  })
  return { output, builtIns: [...builtIns] }
}

/** The entry and what it imports statically. Each file is gzipped by itself, as it is served. */
async function bytesBeforePaint({ names, from }) {
  const { output } = await bundle({ code: `import { ${names} } from '${from}'; console.log(${names})` })
  const needed = new Set(output.filter((file) => file.isEntry))
  for (const { imports } of needed) for (const file of output) if (imports.includes(file.fileName)) needed.add(file)
  return [...needed].reduce((sum, file) => sum + gzipSync(file.code).length, 0)
}

/** Every export of these entry points, with what they load on demand. */
function bundleAllOf(entries) {
  const code = entries.map((entry, at) => `import * as all${at} from '${entry}'; console.log(all${at})`).join('\n')
  return bundle({ code, minify: false })
}

function isServerCode(path) {
  return path.startsWith('dist/') ? !BROWSER_FOLDER.test(path) : SERVER_PACKAGE.test(path)
}

function pathOf(id) {
  return relative('.', id).replaceAll(sep, '/')
}

function report(line, problems) {
  console.log(`${problems.length > 0 ? 'FAIL' : 'ok  '} ${line}`)
  for (const problem of problems) console.log(`       ${problem}`)
  if (problems.length > 0) process.exitCode = 1
}

const format = (bytes) => `${bytes.toLocaleString('en')} B`

for (const budget of BUDGETS) {
  const bytes = await bytesBeforePaint(budget)
  const problems = bytes > budget.bytes ? [`${format(bytes - budget.bytes)} over`] : []
  report(`{ ${budget.names} } from ${budget.from}: ${format(bytes)} of ${format(budget.bytes)}`, problems)
}

const styles = await bundle({ input: 'dist/styles.css' })
const { source } = styles.output.find((file) => file.fileName.endsWith('.css'))
report(`turnwire/styles.css: ${format(gzipSync(source).length)}, no budget`, [])

const browser = await bundleAllOf(FOR_BROWSERS)
const modules = browser.output.flatMap((file) => file.moduleIds ?? []).map(pathOf)
report(`no server code in ${FOR_BROWSERS.join(', ')}`, [...modules.filter(isServerCode), ...browser.builtIns])
report(`no Node built-in in ${FOR_ANY_RUNTIME.join(', ')}`, (await bundleAllOf(FOR_ANY_RUNTIME)).builtIns)
