import { inspectApp } from './app.js'
import { ITEMS } from './items.js'
import { missingPackages } from './missing-packages.js'
import { installCommand, run, typed } from './package-manager.js'
import { applyChanges, planChanges } from './write-files.js'

export interface AddOptions {
  /** The words after `add`. */
  names: string[]
  force: boolean
  dryRun: boolean
}

/** Writes an item's files into the app of the working directory, installs what they need, and says what is next. */
export function add({ names, force, dryRun }: AddOptions): void {
  const [name = ''] = names
  const choice = `Choose ${[...ITEMS.keys()].join(' or ')}.`
  if (names.length !== 1) throw new Error(`add needs one item. ${choice}`)
  const itemFor = ITEMS.get(name)
  if (!itemFor) throw new Error(`There is no item "${name}". ${choice}`)

  const folder = process.cwd()
  const app = inspectApp(folder)
  const item = itemFor(app)
  const changes = planChanges(folder, item.files, force)
  const installs = [false, true].flatMap((dev) => {
    const missing = missingPackages(app.manifest, dev ? item.devPackages : item.packages)
    return missing.length > 0 ? [installCommand(app.manager, folder, missing, dev)] : []
  })

  if (dryRun) console.log('A dry run: nothing is written or installed.')
  else applyChanges(folder, changes)
  for (const { action, path } of changes) report(action, path)

  for (const [at, command] of installs.entries()) {
    report('run', typed(command))
    const failure = dryRun ? undefined : run(command, folder)
    const rest = installs.slice(at).map(typed).join(' && ')
    if (failure) throw new Error(`The files are written, but ${failure}. Try again, or install by hand: ${rest}`)
  }

  console.log('\nNext:')
  for (const [at, step] of item.steps.entries()) console.log(`  ${at + 1}. ${step.replaceAll('\n', '\n     ')}`)
}

function report(action: string, subject: string): void {
  console.log(`  ${action.padEnd(10)}${subject}`)
}
