// Checks our types and runs the server's tests with `ai` 7, in a temporary folder laid out as an app's install is: the
// tests get the newest providers, as an app does, while `src` keeps the adapters that it depends on. Arguments go to
// Vitest, in place of the list of tests.
import { execSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const TESTS = ['server', 'tools', 'compaction', 'providers', 'mock', 'models', 'gateway'].map((name) => `test/${name}/`)
const COPIED = ['src', 'test', 'scripts', 'docs', 'package.json', 'tsconfig.json', 'vite.config.ts']

const root = fileURLToPath(new URL('..', import.meta.url))
const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const providersOf = (packages) => Object.keys(packages).filter((name) => name.startsWith('@ai-sdk/'))

const base = mkdtempSync(join(tmpdir(), 'turnwire-ai-7-'))
const app = join(base, 'app')
const copy = join(app, 'turnwire')
process.on('exit', () => rmSync(base, { recursive: true, force: true }))
process.on('SIGINT', () => process.exit(130))

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true })
  symlinkSync(target, path, 'junction')
}

// Whatever the app does not install is found one folder up.
link(join(root, 'node_modules'), join(base, 'node_modules'))
for (const path of COPIED) cpSync(join(root, path), join(copy, path), { recursive: true })
for (const folder of ['src', 'dist']) {
  for (const name of providersOf(dependencies))
    link(join(root, 'node_modules', name), join(copy, folder, 'node_modules', name))
}
link(join(root, 'node_modules/.bin'), join(copy, 'node_modules/.bin'))
// The recordings, where there are any.
if (existsSync(join(root, '../shared'))) link(join(root, '../shared'), join(app, 'shared'))

// By tag: given a range, npm prefers a version whose `engines` admit this Node. Their peer, zod, is ours.
const newest = providersOf({ ...dependencies, ...devDependencies }).map((name) => `${name}@latest`)
writeFileSync(join(app, 'package.json'), '{}')
const run = (command) => execSync(command, { cwd: app, stdio: 'inherit' })
run(`npm install --legacy-peer-deps --ignore-scripts --no-audit --no-fund --loglevel=error ai@7 ${newest.join(' ')}`)
run('npm ls --depth=0 --legacy-peer-deps')

function runTool(name, args, cwd) {
  const env = { ...process.env, EXPECTED_AI_VERSION: '7' }
  const { status } = spawnSync(join(root, 'node_modules/.bin', name), args, { cwd, env, stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
}

// The declarations are made with `ai` 6, as the published ones are.
runTool(
  'tsc',
  ['-p', 'tsconfig.build.json', '--noCheck', '--emitDeclarationOnly', '--outDir', join(copy, 'dist')],
  root,
)
const asAnApp = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node'.split(' ')
runTool('tsc', [...asAnApp, 'test/models/sdk-types.ts'], copy)

// The first of these fails unless version 7 is the one loaded.
const tests = ['test/models/sdk-versions', ...(process.argv.length > 2 ? process.argv.slice(2) : TESTS)]
runTool('vitest', ['run', '--project', 'node', '--project', 'isolated', ...tests], copy)
