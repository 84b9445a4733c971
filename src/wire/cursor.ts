/** The bookkeeping between two deltas of one answer. */
export interface Cursor {
  /** Where deltas go: the parts that still take them. */
  open: readonly OpenPart[]
  /** The index at which the current step begins. */
  start: number
}

/** With no `partId`, it takes deltas of any id. */
interface OpenPart {
  at: number
  partId?: string
}

/** A constructor that returns an object makes that object the `this` of its subclass. */
class Adopter {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is its purpose
    return target
  }
}

/**
 * Keeps a cursor in a private field of a plain object, where no copy, comparison or serialiser sees it, so overlays
 * have the shape of stored rows. A `WeakMap` would do the same, but an entry for each delta is slow.
 */
export class HiddenCursor extends Adopter {
  #cursor?: Cursor

  /** Once for each object. */
  static attach(overlay: object, cursor: Cursor): void {
    new HiddenCursor(overlay).#cursor = cursor
  }

  static of(overlay: object): Cursor | false | undefined {
    return #cursor in overlay && overlay.#cursor
  }
}
