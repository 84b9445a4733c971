import { createRemoteJWKSet, errors, type JWTPayload, jwtVerify } from 'jose'
import { type ChatError, refusal } from '../schema/errors.js'
import { MAX_KEY_LENGTH } from '../schema/limits.js'

type Identity = { userId: string; role?: string; name?: string }
type Claims = { issuer?: string; audience?: string }

/** With JWTs, `sub` is the user and `role` the role (`member` if absent). `{secret}` means HS256. */
export type AuthOptions =
  | ({ secret: string } & Claims)
  | ({ jwksUrl: string } & Claims)
  | ((request: Request) => Promise<Identity | null> | Identity | null)

export interface SignedIn {
  userId: string
  role: string
  authToken: string | undefined
  name?: string
  /** In milliseconds since 1970, if the token says. */
  expiresAt?: number
}

/** Gives the function that tells who sent a request, and throws a 401 if nobody valid did. */
export function createAuthenticator(auth: AuthOptions): (request: Request) => Promise<SignedIn> {
  if (typeof auth === 'function') {
    return async (request) => {
      const identity = await auth(request)
      if (!identity) throw unauthorized('You are not signed in.')
      return signedIn(identity, bearerOf(request))
    }
  }
  const verify = createVerifier(auth)
  return async (request) => {
    const token = bearerOf(request)
    if (!token) throw unauthorized('You are not signed in: the request has no bearer token.')
    const { sub, role, name, exp } = await verify(token).catch(explainFailure)
    return { ...signedIn({ userId: sub, role, name }, token), expiresAt: exp === undefined ? undefined : exp * 1000 }
  }
}

function createVerifier(
  auth: Exclude<AuthOptions, (request: Request) => unknown> | undefined,
): (token: string) => Promise<JWTPayload> {
  const claims = { issuer: auth?.issuer, audience: auth?.audience }
  if (auth && 'secret' in auth && typeof auth.secret === 'string' && auth.secret !== '') {
    const key = secretKey(auth.secret)
    return async (token) => (await jwtVerify(token, await key, { ...claims, algorithms: ['HS256'] })).payload
  }
  if (auth && 'jwksUrl' in auth && URL.canParse(auth.jwksUrl)) {
    const keys = createRemoteJWKSet(new URL(auth.jwksUrl))
    return async (token) => (await jwtVerify(token, keys, claims)).payload
  }
  throw new TypeError('"auth" needs {secret} with a secret that is not empty, {jwksUrl}, or a function.')
}

/** Imported once, not for each request. jose would also refuse the bytes under jsdom, which has its own `Uint8Array`. */
export function secretKey(secret: string): Promise<CryptoKey> {
  return crypto.subtle.importKey('raw', new TextEncoder().encode(secret), { name: 'HMAC', hash: 'SHA-256' }, false, [
    'sign',
    'verify',
  ])
}

function explainFailure(error: unknown): never {
  if (error instanceof errors.JWTExpired) throw unauthorized('The token has expired. Sign in again.')
  if (error instanceof errors.JWTClaimValidationFailed)
    throw unauthorized(`The token's "${error.claim}" claim is not accepted.`)
  // A key server that is down says nothing about the token, and must not sign everybody out.
  const keysFailed = ['ERR_JOSE_GENERIC', 'ERR_JWKS_TIMEOUT', 'ERR_JWKS_INVALID']
  if (error instanceof errors.JOSEError && !keysFailed.includes(error.code))
    throw unauthorized('The token is not valid.')
  throw refusal('unavailable', 'The keys that verify tokens could not be fetched.')
}

function signedIn(
  { userId, role, name }: { [Field in keyof Identity]: unknown },
  authToken: string | undefined,
): SignedIn {
  // Half a surrogate pair could not travel in a header, and would make two users look alike.
  if (typeof userId !== 'string' || userId === '' || userId.length > MAX_KEY_LENGTH || /\p{Cs}/u.test(userId)) {
    throw unauthorized(`The sign-in names no user: an id is text of 1 to ${MAX_KEY_LENGTH} characters.`)
  }
  if (role != null && typeof role !== 'string') throw unauthorized('The role of a sign-in must be text.')
  return { userId, role: role ?? 'member', authToken, name: typeof name === 'string' ? name : undefined }
}

function bearerOf(request: Request): string | undefined {
  return /^Bearer +(\S+)$/i.exec(request.headers.get('authorization') ?? '')?.[1]
}

function unauthorized(message: string): ChatError {
  return refusal('unauthorized', message)
}
