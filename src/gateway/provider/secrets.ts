import { Secrets } from '../../models/routes/secrets.js'
import type { ProviderContext } from './context.js'

type Call = Pick<ProviderContext, 'env' | 'variant'>

const SECRET_NAME = /key|token|secret|password|jwt|credential/i
/** Anything shorter, such as `ollama`, stands in for a key, and masking it would garble answers. */
const SHORTEST_KEY = 8

const namesRead = new WeakMap<Call['env'], Set<string>>()

/** The same look-up, but it remembers which secrets it was asked for. */
export function watchEnv(lookUp: Call['env']): Call['env'] {
  const names = new Set<string>()
  const env: Call['env'] = (name) => {
    if (SECRET_NAME.test(name)) names.add(name)
    return lookUp(name)
  }
  namesRead.set(env, names)
  return env
}

/** The provider's key, and the other secrets that the call has read so far. */
export function keysOf({ env, variant }: Call): string[] {
  const names = [variant.provider.envKey ?? [], ...(namesRead.get(env) ?? [])].flat()
  return [...new Set(names.map((name) => env(name)?.trim() ?? ''))].filter((key) => key.length >= SHORTEST_KEY)
}

export function secretsOf(ctx: Call): Secrets {
  const secrets = new Secrets()
  for (const key of keysOf(ctx)) secrets.collect({ method: 'GET', url: 'about:blank', headers: { key }, body: '' }, [])
  return secrets
}
