/** `console` is one. No entry holds a message's text or a key. */
export interface Logger {
  info?(message: string, fields: Record<string, unknown>): void
  warn(message: string, fields: Record<string, unknown>): void
  error(message: string, fields: Record<string, unknown>): void
}

type Level = keyof Logger

const toConsole =
  (level: Level) =>
  (message: string, fields: object): void =>
    console[level](JSON.stringify({ time: new Date().toISOString(), level, message, ...fields }))

/** The app's logger or the default one. If it throws, that must not take down the turn that it was told about. */
export function loggerOf(given: Logger = { warn: toConsole('warn'), error: toConsole('error') }): Required<Logger> {
  const at =
    (level: Level): Logger['warn'] =>
    (message, fields) => {
      try {
        given[level]?.(message, fields)
      } catch {
        // There is nowhere left to report it.
      }
    }
  return { info: at('info'), warn: at('warn'), error: at('error') }
}
