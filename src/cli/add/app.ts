import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { type Manifest, rangeOf, readManifest } from './manifest.js'
import { detectPackageManager, type PackageManager } from './package-manager.js'

/** The app that files are added to. */
export interface App {
  manifest: Manifest
  manager: PackageManager
  framework: 'next' | 'vite' | undefined
  /** A Next.js app whose `app/` or `pages/` is beside `src/`, not in it. */
  routesAtRoot: boolean
  has(path: string): boolean
}

/** Throws a sentence if the folder holds no app. */
export function inspectApp(folder: string): App {
  const manifest = readManifest(folder)
  const has = (path: string): boolean => existsSync(join(folder, path))
  const framework = (['next', 'vite'] as const).find((name) => rangeOf(manifest, name) !== undefined)
  return {
    manifest,
    manager: detectPackageManager(folder, process.env.npm_config_user_agent),
    framework,
    routesAtRoot: framework === 'next' && (has('app') || has('pages')),
    has,
  }
}
