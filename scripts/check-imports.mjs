// Fails when a folder of `src/` imports against the direction in docs/architecture.md.
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'

const SERVER_SIDE = ['schema', 'store', 'records', 'compaction', 'models', 'tools', 'http', 'gateway']

const MAY_IMPORT = {
  'index.ts': ['schema', 'wire', 'react', 'ui', 'markdown'],
  schema: [],
  wire: ['schema'],
  client: ['wire', 'schema'],
  markdown: [],
  math: ['markdown'],
  diagrams: ['markdown'],
  react: ['client', 'schema'],
  ui: ['react', 'markdown', 'schema'],
  store: ['schema'],
  records: ['store', 'schema'],
  compaction: ['schema'],
  models: ['compaction', 'schema'],
  tools: ['records', 'store', 'compaction', 'schema'],
  http: ['models', 'schema'],
  gateway: ['http', 'models', 'compaction', 'store', 'wire', 'schema'],
  server: [...SERVER_SIDE, 'wire'],
  mock: [...SERVER_SIDE, 'server'],
  cli: [...SERVER_SIDE, 'server', 'mock'],
}
const WITHOUT_PACKAGES = ['schema', 'wire', 'client']
const NODE_ONLY = /^(cli\/|store\/(sqlite\.ts$|postgres[./]))/
const IMPORT = /(?:^|[\s}])(?:from|import)\s*\(?\s*'([^'\n]+)'/g

function problemWith(file, specifier) {
  const [folder] = file.split('/')
  const inNode = NODE_ONLY.test(file)
  if (!specifier.startsWith('.')) {
    if (WITHOUT_PACKAGES.includes(folder)) return `${folder}/ has no dependencies`
    return specifier.startsWith('node:') && !inNode ? 'this file must run in a browser' : undefined
  }
  const target = join(dirname(file), specifier).replaceAll(sep, '/').replace(/\.js$/, '.ts')
  if (NODE_ONLY.test(target) && !inNode) return 'this file must run in a browser'
  const [targetFolder] = target.split('/')
  if (targetFolder === folder || MAY_IMPORT[folder]?.includes(targetFolder)) return undefined
  return `${folder} may not import ${targetFolder}`
}

const root = process.argv[2] ?? 'src'
for (const entry of readdirSync(root, { recursive: true })) {
  if (!/\.tsx?$/.test(entry)) continue
  const path = join(root, entry)
  for (const [, specifier] of readFileSync(path, 'utf8').matchAll(IMPORT)) {
    const problem = problemWith(relative(root, path).replaceAll(sep, '/'), specifier)
    if (!problem) continue
    console.error(`${path}: imports ${specifier}, but ${problem}`)
    process.exitCode = 1
  }
}
