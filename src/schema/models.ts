export type KnownProvider = 'anthropic' | 'openai' | 'cerebras'

/** The models that turnwire knows by name, and the provider of each. A server may offer any others. */
export const ALLOWED_MODELS: Readonly<Record<string, KnownProvider>> = {
  'claude-opus-4-7': 'anthropic',
  'claude-sonnet-4-6': 'anthropic',
  'claude-haiku-4-5': 'anthropic',
  'gpt-5.4': 'openai',
  'gpt-5.4-mini': 'openai',
  'gpt-5.4-nano': 'openai',
  'gpt-oss-120b': 'cerebras',
}

export const DEFAULT_MODEL = 'claude-sonnet-4-6'

/** Offered by the mock server alone. */
export const SMALL_MODEL = 'mock-small'

export const MODEL_LABELS = new Map<string, string>([
  [SMALL_MODEL, 'Small context window'],
  ['claude-opus-4-7', 'Claude Opus 4.7'],
  ['claude-sonnet-4-6', 'Claude Sonnet 4.6'],
  ['claude-haiku-4-5', 'Claude Haiku 4.5'],
  ['gpt-5.4', 'GPT-5.4'],
  ['gpt-5.4-mini', 'GPT-5.4 mini'],
  ['gpt-5.4-nano', 'GPT-5.4 nano'],
  ['gpt-oss-120b', 'GPT-OSS 120B'],
])
