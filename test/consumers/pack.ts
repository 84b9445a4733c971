// Runs once before the consumer tests: makes a repository of the working tree, and packs a fresh clone of it.
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { fromRoot } from '../../scripts/vite-parts.js'
import { run } from './commands.js'

export default async function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'turnwire-package-'))
  const repository = await commitWorkingTree(join(folder, 'repository'))
  provide('gitUrl', `git+${pathToFileURL(repository)}`)
  // TARBALL names one that is packed already.
  provide('tarball', process.env.TARBALL ? resolve(process.env.TARBALL) : await packClone(repository, folder))
  return () => rmSync(folder, { recursive: true, force: true })
}

async function commitWorkingTree(repository) {
  const files = (await run(fromRoot('.'), 'git ls-files -z --cached --others --exclude-standard')).split('\0')
  for (const file of files) if (file && existsSync(fromRoot(file))) cpSync(fromRoot(file), join(repository, file))
  await run(repository, 'git init')
  await run(repository, 'git add --all')
  await run(repository, 'git -c user.name=test -c user.email=test@example.com commit --no-gpg-sign -m Test')
  return repository
}

async function packClone(repository, folder) {
  const clone = join(folder, 'clone')
  await run(folder, 'git clone', repository, clone)
  await run(clone, 'npm pack')
  const tarball = readdirSync(clone).find((name) => name.endsWith('.tgz'))
  return join(clone, tarball)
}
