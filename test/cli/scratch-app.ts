import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { onTestFinished } from 'vitest'
import { fromRoot } from '../../scripts/vite-parts.js'
import { scratchFile } from '../support/scratch.js'

/** An app of these files. Its PATH holds only package managers that note their arguments and install nothing. */
export function scratchApp(files) {
  const home = realpathSync(dirname(scratchFile()))
  const [folder, bin, log] = ['apps/web', 'bin', 'log'].map((path) => join(home, path))
  const write = (path, content, mode?) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), typeof content === 'string' ? content : JSON.stringify(content), { mode })
  }
  mkdirSync(folder, { recursive: true })
  for (const [path, content] of Object.entries(files)) write(path, content)
  for (const name of ['npm', 'pnpm', 'yarn', 'bun'])
    write(`../../bin/${name}`, `#!/bin/sh\necho ${name} "$@" >> "${log}"\nexit $INSTALL_CODE\n`, 0o755)

  function node(args, env = {}) {
    const child = spawn(process.execPath, args, { cwd: folder, env: { PATH: bin, INSTALL_CODE: '0', ...env } })
    let output = ''
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data))
    const ended = once(child, 'close').then(([code]) => ({ code, output }))
    onTestFinished(async () => {
      child.kill('SIGKILL')
      await ended
    })
    return { child, ended, output: () => output }
  }

  return {
    home,
    folder,
    write,
    node,
    turnwire: (line, env = {}) => node([fromRoot('dist/cli/main.js'), ...line.split(' ')], env).ended,
    read: (path) => readFileSync(join(folder, path), 'utf8'),
    installs: () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : []),
    files: () =>
      readdirSync(folder, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
        .sort(),
  }
}
