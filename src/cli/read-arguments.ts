import { parseArgs } from 'node:util'

/** Every flag, with the command that it belongs to. */
const FLAGS = {
  force: { type: 'boolean', of: 'add' },
  'dry-run': { type: 'boolean', of: 'add' },
  port: { type: 'string', of: 'serve' },
  db: { type: 'string', of: 'serve' },
  live: { type: 'boolean', of: 'serve' },
  'base-url': { type: 'string', of: 'serve' },
  model: { type: 'string', multiple: true, of: 'serve' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const

export interface Arguments {
  command: 'add' | 'serve' | undefined
  /** What follows the command, flags aside. */
  words: string[]
  flags: ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values']
}

/** Throws a sentence for a command line that makes no sense. */
export function readArguments(args: string[]): Arguments {
  // Not strict, since Node's own complaints run to several lines and know nothing of commands.
  const { values, positionals, tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true })
  const [first, ...words] = positionals
  const command = first === 'add' || first === 'serve' ? first : undefined
  for (const token of tokens) if (token.kind === 'option') checkFlag(token, command)
  // Not repeated in the message, since it may hold a password.
  if (command !== 'add' && positionals.some((word) => word.includes('://')))
    throw new Error(values.live ? 'A URL goes after --db or --base-url.' : 'A database URL goes after --db.')
  if (first !== undefined && !command) throw new Error(`There is no command "${first}". See turnwire --help.`)
  return { command, words, flags: values as Arguments['flags'] }
}

function checkFlag(
  { name, rawName, value, inlineValue }: { name: string; rawName: string; value?: string; inlineValue?: boolean },
  command: Arguments['command'],
): void {
  if (!Object.hasOwn(FLAGS, name)) throw new Error(`Unknown option '${rawName}'. See turnwire --help.`)
  const flag = FLAGS[name as keyof typeof FLAGS]
  if (command && 'of' in flag && flag.of !== command)
    throw new Error(`${rawName} is a flag of ${flag.of}, not of ${command}. See turnwire ${command} --help.`)
  if (flag.type === 'boolean' && value !== undefined) throw new Error(`${rawName} takes no value.`)
  if (flag.type === 'string' && (value === undefined || (!inlineValue && value.startsWith('--'))))
    throw new Error(`${rawName} needs a value. See turnwire ${flag.of} --help.`)
}
