import type { Action, Env, ProviderContext } from './context.js'
import type { AIModel } from './model.js'
import { watchEnv } from './secrets.js'

export type CallFields<Input> = Pick<ProviderContext<Input>, 'input' | 'user' | 'signal'> & {
  action: Action
  variant: AIModel
  locals?: Record<string, unknown>
}

export function createContext<Input>(env: Env, call: CallFields<Input>): ProviderContext<Input> {
  return { ...call, locals: call.locals ?? {}, env: watchEnv((key) => variableOf(env, call.variant, key)) }
}

export function variableOf(env: Env, { provider }: AIModel, key: string): string | undefined {
  return [provider.env?.[key], env[key]].find((value) => typeof value === 'string')
}
