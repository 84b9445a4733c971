// Installs the dependencies if they are missing or outdated and, with `build`, builds if the sources are newer than
// `dist/`. It runs before anything is installed, so it uses Node alone.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

function changedAt(path) {
  if (!existsSync(path)) return 0
  const stats = statSync(path)
  const children = stats.isDirectory() ? readdirSync(path) : []
  return Math.max(stats.mtimeMs, ...children.map((name) => changedAt(join(path, name))))
}

function runIfStale(output, inputs, command) {
  if (inputs.every((input) => changedAt(input) <= changedAt(output))) return
  const { status } = spawnSync(command, { stdio: 'inherit', shell: true })
  if (status !== 0) process.exit(status ?? 1)
}

runIfStale('node_modules/.package-lock.json', ['package-lock.json'], 'npm ci --include=dev --ignore-scripts')

if (process.argv[2] === 'build') {
  const sources = ['src', 'playground', 'package-lock.json', 'vite.config.ts', 'scripts']
  runIfStale('dist/playground/index.html', sources, 'npm run --silent build')
}
