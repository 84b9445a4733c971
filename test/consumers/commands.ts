import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { delimiter } from 'node:path'

/** What npm needs to reach its registry. No provider's key is passed on. */
const KEPT = /^(HOME|TMPDIR|NODE_EXTRA_CA_CERTS|(https?|no)_proxy|npm_config_(registry|cache|userconfig|cafile))$/i

const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => KEPT.test(name))),
  // Without the checkout's own tools, which `npm run` puts there.
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.endsWith('.bin'))
    .join(delimiter),
  NO_COLOR: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  // So that npx never fetches a package of the name that it is given.
  npm_config_yes: 'false',
}

/** Starts a command in a process group of its own, since npx does not pass signals on. */
export function launch(cwd, [name, ...args], env = {}) {
  const child = spawn(name, args, { cwd, env: { ...ENV, ...env }, detached: true, stdio: ['ignore', 'pipe', 'pipe'] })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data))
  const ended = once(child, 'close').then(([code]) => ({ code, output }))
  async function stop() {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL')
    await ended
  }
  return { child, ended, stop, output: () => output }
}

/** Gives all that a command printed, and throws if it fails. `paths` may hold spaces. */
export async function run(cwd, command, ...paths) {
  const { code, output } = await launch(cwd, [...command.split(' '), ...paths]).ended
  if (code !== 0) throw new Error(`${command} ended with code ${code}:\n${output}`)
  return output
}
