import type { SignedIn } from '../../http/auth.js'
import type { Compactions } from '../meter/compactions.js'
import type { Settings } from '../settings.js'
import type { Turns } from '../turn/turns.js'

/** What routes work with. */
export interface Services {
  settings: Settings
  turns: Turns
  compactions: Compactions
  /** The function that ends each open feed, with its user's id. */
  openFeeds: Map<() => void, string>
}

export interface SignedInEnv {
  Variables: { caller: SignedIn }
}
