import { resolve, sep } from 'node:path'
import { OWN_FOLDER, ownVersion } from '../own-package.js'
import { type Manifest, peekManifest, rangeOf, readManifest } from './manifest.js'

/** Of the packages that the templates need and turnwire itself does not. */
const OTHER_RANGES: Record<string, string> = { tsx: '^4' }

/** Those of `names` that the app does not list, each as `name@range`. */
export function missingPackages(app: Manifest, names: string[]): string[] {
  const own = readManifest(OWN_FOLDER)
  const rangeFor = (name: string): string | undefined => {
    if (name === 'turnwire') return ownSource()
    // The two must be of one version.
    const twin =
      name === 'react' || name === 'react-dom' ? (rangeOf(app, 'react') ?? rangeOf(app, 'react-dom')) : undefined
    return twin ?? rangeOf(own, name) ?? OTHER_RANGES[name]
  }
  return names.filter((name) => rangeOf(app, name) === undefined).map((name) => `${name}@${rangeFor(name)}`)
}

/**
 * Where the running copy came from, as the folder that installed it (npx's, for one) has noted. A registry may hold
 * somebody else's package under this name, so one is asked only if this copy came from a registry too.
 */
function ownSource(): string {
  const [installer = '', inside] = OWN_FOLDER.split(`${sep}node_modules${sep}`)
  const source = inside === undefined ? '' : (rangeOf(peekManifest(installer), 'turnwire') ?? '')
  if (source.startsWith('file:')) return `file:${resolve(installer, source.slice('file:'.length))}`
  if (/^(git|https?:|npm:)/.test(source)) return source
  return /^[~^]?\d/.test(source) && !source.includes('/') ? ownVersion() : `file:${OWN_FOLDER}`
}
