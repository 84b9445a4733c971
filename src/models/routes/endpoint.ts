import { LLMError } from '../llm-error.js'

/** Where a route's requests go. */
export interface Endpoint {
  /** Up to and including the API's version, such as `https://api.openai.com/v1`. */
  baseURL: string
  /** Follows `baseURL` in place of the protocol's own path. Gemini and Bedrock stream from a path of its own. */
  path?: string | ((modelId: string, call: { stream: boolean }) => string)
  /** Added to every request's URL. */
  query?: Record<string, string>
}

/** Refuses a base that `fetch` would. The message leaves it out, since it may hold a secret. */
export function checkEndpoint({ baseURL }: Endpoint, routeId: string): void {
  if (isHttpUrl(String(baseURL).replace(/^ws/i, 'http'))) return
  throw new LLMError('InvalidRequest', `The baseURL of "${routeId}" must be an http or https URL with no user in it.`)
}

/** Whether `fetch` would take it. */
export function isHttpUrl(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : undefined
  return url !== undefined && /^https?:$/.test(url.protocol) && !url.username && !url.password
}

/** The base that an adapter appends its path to. It has no query, so the URL in an adapter's errors holds no key. */
export function adapterBase({ baseURL }: Endpoint): string {
  const { origin, pathname } = new URL(baseURL)
  return origin + pathname.replace(/\/+$/, '')
}

/** The URL that an adapter asked for, with the endpoint's path and query. */
export function resolveUrl(endpoint: Endpoint, asked: string, modelId: string, stream: boolean): string {
  const path = typeof endpoint.path === 'function' ? endpoint.path(modelId, { stream }) : endpoint.path
  const url = new URL(path === undefined ? asked : adapterBase(endpoint) + path.replace(/^(?=[^/?])/, '/'))
  const query = [
    ...new URL(asked).searchParams,
    ...new URL(endpoint.baseURL).searchParams,
    ...Object.entries(endpoint.query ?? {}),
  ]
  for (const [name, value] of query) url.searchParams.set(name, value)
  return url.href
}
