import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'

const RANGES = z.record(z.string(), z.string()).optional()
const MANIFEST = z.object({
  packageManager: z.string().optional(),
  workspaces: z.unknown().optional(),
  dependencies: RANGES,
  devDependencies: RANGES,
  peerDependencies: RANGES,
  optionalDependencies: RANGES,
})

/** What `add` reads of a package.json. */
export type Manifest = z.infer<typeof MANIFEST>

/** The package.json of a folder. Throws a sentence if there is none, or it is broken. */
export function readManifest(folder: string): Manifest {
  const path = join(folder, 'package.json')
  if (!existsSync(path)) throw new Error(`There is no package.json in ${folder}. Run this in your app's folder.`)
  try {
    // Package managers accept a byte order mark, which JSON does not.
    return MANIFEST.parse(JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')))
  } catch (error) {
    if (error instanceof SyntaxError) throw new Error(`${path} is not valid JSON.`)
    if (!(error instanceof z.ZodError)) throw error
    const field = error.issues[0]?.path.join('.')
    throw new Error(field ? `"${field}" in ${path} is not valid.` : `${path} does not hold an object.`)
  }
}

/** The package.json of a folder that is not the app's, where a missing or broken one just says nothing. */
export function peekManifest(folder: string): Manifest {
  try {
    return readManifest(folder)
  } catch {
    return {}
  }
}

/** The range or source with which a package is listed, if it is. */
export function rangeOf(manifest: Manifest, name: string): string | undefined {
  const { dependencies, devDependencies, optionalDependencies, peerDependencies } = manifest
  return dependencies?.[name] ?? devDependencies?.[name] ?? optionalDependencies?.[name] ?? peerDependencies?.[name]
}
