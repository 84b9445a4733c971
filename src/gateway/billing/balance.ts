import type { ChargeLine } from './charge.js'

/** Credit that is set aside while a call runs. */
export interface Reservation {
  id: string
  user_id: string
  amount_microcredits: number
  /** The amount is not a price. If the user has no other reservation, any positive balance should do. */
  estimated?: boolean
}

/** Where the service sends its charges: a `Ledger`, or an app's own accounts. */
export interface Balance {
  /**
   * Called once per `line.ref`. It is called again only if it throws, or if the process dies before its success is
   * stored, so `ref` should be the idempotency key. It ends the `reservation`, if the call had one.
   */
  charge(line: ChargeLine, reservation?: Reservation): unknown
  /** Asked before a call. `false` answers it with 402. */
  reserve?(reservation: Reservation): boolean | Promise<boolean>
  /** Ends a reservation with no charge. After a failure, it may be one that was never made or has already ended. */
  release?(reservation: Reservation): unknown
}
