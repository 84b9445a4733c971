// Compares the built package's public API with the snapshot in `api/`, and fails with a diff. `--update` rewrites it.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { createTwoFilesPatch } from 'diff'
import { Hono } from 'hono'
import { exportsOf } from './api-declarations.mjs'

const { exports: ENTRIES, bin } = JSON.parse(readFileSync('package.json', 'utf8'))

const byName = ([a], [b]) => a.localeCompare(b, 'en')

/** A declaration that several entry points export is spelled out under the one with the fewest exports. */
function describeEntries() {
  const entries = Object.entries(ENTRIES)
    .filter(([, target]) => target.types)
    .map(([path, { types }]) => ({ id: `turnwire${path.slice(1)}`, exported: exportsOf(resolve(types)) }))
  const homes = new Map()
  for (const { id, exported } of entries.toSorted((a, b) => b.exported.size - a.exported.size))
    for (const declaration of exported.values()) homes.set(declaration, id)
  return entries.map((entry) => [`${entry.id.split('/').at(-1)}.txt`, describeEntry(entry, homes)])
}

function describeEntry({ id, exported }, homes) {
  const reached = new Set()
  function describe([name, declaration]) {
    if (!declaration) throw new Error(`${id} exports ${name}, whose declaration was not found.`)
    if (declaration.members) {
      const members = [...declaration.members].sort(byName).map(describe).join('\n')
      return `export namespace ${name} {\n${members.replace(/^/gm, '    ')}\n}`
    }
    const home = homes.get(declaration) ?? id
    if (home !== id) return `export { ${name} } from '${home}';`
    reach(declaration)
    const alias = name === declaration.name ? '' : `// as ${name}\n`
    return alias + declaration.text.replace(/^(?=[a-z])/gm, 'export ')
  }
  function reach(declaration) {
    for (const next of declaration.reaches?.() ?? []) {
      if (reached.has(next)) continue
      reached.add(next)
      if (!homes.has(next)) reach(next)
    }
  }
  const own = [...exported].sort(byName).map(describe)
  const others = [...reached]
    .filter((each) => exported.get(each.name) !== each)
    .map((each) => [each.name, homes.has(each) ? `import { ${each.name} } from '${homes.get(each)}';` : each.text])
  const texts = [...new Set(others.sort(byName).map(([, text]) => text))]
  const imports = texts.filter((text) => text.startsWith('import '))
  const unnamed = texts.filter((text) => !imports.includes(text))
  const heading = unnamed.length > 0 ? '// Not exported: the shapes are public, the names are not.' : ''
  return [`// ${id}`, imports.join('\n'), ...own, heading, ...unnamed].filter(Boolean).join('\n\n')
}

/** The servers keep their routers to themselves, so this notes each one that mounts another. */
async function describeRoutes() {
  const routers = new Set()
  const { route } = Hono.prototype
  Hono.prototype.route = function (...parameters) {
    routers.add(this)
    return route.apply(this, parameters)
  }
  const { createMockServer } = await import('turnwire/mock')
  await createMockServer().close()
  const routes = [...routers].flatMap((router) => router.routes).filter(({ path }) => !path.endsWith('*'))
  const lines = routes.map(({ method, path }) => `${path.replace(/\{.*?\}/g, '')} ${method}`)
  return [...new Set(lines)]
    .sort()
    .join('\n')
    .replace(/^(\S+) (\S+)$/gm, (_, path, method) => method.padEnd(7) + path)
}

function describeFlags() {
  const flagsOf = (command) => {
    const help = execFileSync(process.execPath, [bin.turnwire, command, '--help'], { encoding: 'utf8' })
    return [...new Set(help.match(/--[a-z][a-z-]*/g))].sort().map((flag) => `turnwire ${command} ${flag}`)
  }
  return ['add', 'serve'].flatMap(flagsOf).join('\n')
}

const snapshot = new Map([
  ...describeEntries(),
  [
    'entry-points.txt',
    Object.keys(ENTRIES)
      .map((path) => `turnwire${path.slice(1)}`)
      .sort()
      .join('\n'),
  ],
  ['routes.txt', await describeRoutes()],
  ['cli.txt', describeFlags()],
])

mkdirSync('api', { recursive: true })
for (const name of new Set([...snapshot.keys(), ...readdirSync('api').filter((file) => file.endsWith('.txt'))])) {
  const path = `api/${name}`
  const before = existsSync(path) ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : ''
  const now = snapshot.has(name) ? `${snapshot.get(name)}\n` : ''
  if (before === now) continue
  if (!process.argv.includes('--update')) {
    console.error(createTwoFilesPatch(path, 'the build', before, now))
    process.exitCode = 1
  } else if (now) writeFileSync(path, now)
  else rmSync(path)
}
if (process.exitCode) console.error('The public API has changed. If that is meant, run `npm run api -- --update`.')
