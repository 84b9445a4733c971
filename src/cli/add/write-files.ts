import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** A file for the app, with a path from the app's folder. */
export interface AppFile {
  path: string
  text: string
}

export interface Change extends AppFile {
  action: 'create' | 'overwrite' | 'keep'
  before?: Buffer
}

const REASONS: Record<string, string> = {
  EISDIR: 'it is a folder',
  ENOTDIR: 'a file stands where its folder should be',
  EEXIST: 'something else has its name',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
}

/** What writing `files` would do. Throws if that would lose something and `force` is not given. */
export function planChanges(folder: string, files: AppFile[], force: boolean): Change[] {
  const changes = files.map((file) => changeOf(folder, file))
  const lost = changes.filter(({ action }) => action === 'overwrite').map(({ path }) => path)
  if (force || lost.length === 0) return changes
  const [exist, them] = lost.length === 1 ? ['exists', 'it'] : ['exist', 'them']
  throw new Error(
    `${new Intl.ListFormat('en').format(lost)} already ${exist}, so nothing was written. Use --force to overwrite ${them}.`,
  )
}

function changeOf(folder: string, file: AppFile): Change {
  try {
    const before = readFileSync(join(folder, file.path))
    // Git may have changed the line ends.
    const isSame = before.toString().replaceAll('\r\n', '\n') === file.text
    return { ...file, before, action: isSame ? 'keep' : 'overwrite' }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return { ...file, action: 'create' }
    throw cannotWrite(file, error)
  }
}

/** Makes all of the changes, or none. */
export function applyChanges(folder: string, changes: Change[]): void {
  const undo: (() => void)[] = []
  for (const change of changes.filter(({ action }) => action !== 'keep')) {
    const { text, before } = change
    const path = join(folder, change.path)
    try {
      const made = mkdirSync(dirname(path), { recursive: true })
      if (made) undo.unshift(() => rmSync(made, { recursive: true }))
      writeFileSync(path, text, { flag: before ? 'w' : 'wx' })
      undo.unshift(() => (before ? writeFileSync(path, before) : rmSync(path)))
    } catch (error) {
      for (const step of undo) step()
      throw cannotWrite(change, error)
    }
  }
}

function cannotWrite({ path }: AppFile, cause: unknown): Error {
  const { code = '', message } = cause as NodeJS.ErrnoException
  return new Error(`Cannot write ${path}: ${REASONS[code] ?? message}. Nothing was written.`, { cause })
}
