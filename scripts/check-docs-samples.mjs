// Compiles the manual's samples in one run of tsc. Each is a module of its own. One whose first line is a comment with a
// path, such as `// server/tools.ts`, gets that path, so that the other samples of its page can import it.
import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'

const OWN_PATH = /^\/\/ (\w[\w./[\]-]*\.tsx?)\b/
const DIAGNOSTIC = /^(.+?)\((\d+),\d+\): (.*)/s

/** The sources of what package.json exports, so that no build is needed and no other folder can be imported. */
function entryPoints() {
  const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8'))
  const typed = Object.entries(exports).filter(([, { types }]) => types)
  return Object.fromEntries(
    typed.map(([subpath, { types }]) => [
      name + subpath.slice(1),
      [resolve(types.replace('./dist/', 'src/').replace(/\.d\.ts$/, '.ts'))],
    ]),
  )
}

function pathOf({ page, lang, code, fenceLine }) {
  const name = OWN_PATH.exec(code)?.[1] ?? `line-${fenceLine}.${lang === 'tsx' ? 'tsx' : 'ts'}`
  return join(page.replace(/\W/g, '-'), name)
}

function compile(folder, samplesByPath) {
  for (const [path, { code }] of samplesByPath) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), code)
  }
  // As in an app with a bundler, which also knows stylesheets.
  const compilerOptions = { module: 'preserve', moduleDetection: 'force', paths: entryPoints() }
  const config = { extends: resolve('tsconfig.json'), compilerOptions, include: ['**/*'] }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config))
  writeFileSync(join(folder, 'stylesheets.d.ts'), "declare module '*.css'")
  return spawnSync(resolve('node_modules/.bin/tsc'), ['--pretty', 'false'], { cwd: folder, encoding: 'utf8' })
}

/** What tsc finds, each as `page:line: message`. A sample is `{page, lang, code, fenceLine}`. */
export function sampleProblems(samples) {
  const samplesByPath = new Map()
  const problems = []
  for (const sample of samples) {
    const path = pathOf(sample)
    if (samplesByPath.has(path)) problems.push(`${sample.page}:${sample.fenceLine + 1}: another sample has this path`)
    else samplesByPath.set(path, sample)
  }

  // Inside the project, so that its packages resolve.
  mkdirSync('.turnwire', { recursive: true })
  const folder = mkdtempSync(resolve('.turnwire/samples-'))
  try {
    const { status, stdout, stderr, error } = compile(folder, samplesByPath)
    if (status === 0) return problems
    if (!stdout) return [...problems, `tsc did not finish: ${error?.message ?? stderr}`]
    for (const diagnostic of stdout.trimEnd().split(/\n(?=\S)/)) {
      const [, path, line, message] = DIAGNOSTIC.exec(diagnostic) ?? []
      const sample = samplesByPath.get(path)
      problems.push(sample ? `${sample.page}:${sample.fenceLine + Number(line)}: ${message}` : diagnostic)
    }
    return problems
  } finally {
    rmSync(folder, { recursive: true })
  }
}
