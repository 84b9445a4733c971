/** A value that changes over time. It fits React's `useSyncExternalStore`, and its like in other frameworks. */
export interface Live<T> {
  /** The value before anything has loaded: what a server renders. */
  readonly initial: T
  /** The current value; the same object until something changes. */
  getSnapshot(): T
  /** Loading starts with the first listener, and ends after the last. Listeners hear at most once a frame. */
  subscribe(listener: () => void): () => void
}

type Listener = () => void

/** A hidden tab draws no frames, so a timer stands in. */
const FRAME_FALLBACK_MS = 100
const waiting = new Set<Set<Listener>>()

function notifyNextFrame(listeners: Set<Listener>): void {
  if (waiting.size === 0) {
    const hasFrames = typeof requestAnimationFrame === 'function'
    const cancelFrame = hasFrames ? cancelAnimationFrame.bind(globalThis, requestAnimationFrame(flush)) : undefined
    const timer = setTimeout(flush, hasFrames ? FRAME_FALLBACK_MS : 16)
    function flush(): void {
      cancelFrame?.()
      clearTimeout(timer)
      const due = [...waiting].flatMap((set) => [...set])
      waiting.clear()
      for (const listener of due) listener()
    }
  }
  waiting.add(listeners)
}

/** The base of the client's live values: computed when read, and loading only while somebody listens. */
export abstract class LiveValue<T> implements Live<T> {
  private readonly listeners = new Set<Listener>()
  private readonly watchers = new Set<Listener>()
  private snapshot: T
  private stale = false
  private stopLoading?: () => void

  constructor(readonly initial: T) {
    this.snapshot = initial
  }

  protected abstract compute(previous: T): T
  /** Starts loading, and gives the function that ends it. */
  protected abstract start(): () => void

  get active(): boolean {
    return this.stopLoading !== undefined
  }

  /** Whether anything outside the client listens. */
  protected get observed(): boolean {
    return this.listeners.size > 0
  }

  readonly getSnapshot = (): T => {
    if (this.stale) {
      this.stale = false
      this.snapshot = this.compute(this.snapshot)
    }
    return this.snapshot
  }

  readonly subscribe = (listener: Listener): (() => void) => this.listen(this.listeners, listener)

  /** As `subscribe`, but told at once: for values derived from this one. */
  watch(listener: Listener): () => void {
    return this.listen(this.watchers, listener)
  }

  protected changed(): void {
    this.stale = true
    for (const watcher of [...this.watchers]) watcher()
    if (this.listeners.size > 0) notifyNextFrame(this.listeners)
  }

  private listen(set: Set<Listener>, listener: Listener): () => void {
    const entry = (): void => listener()
    set.add(entry)
    if (!this.stopLoading) {
      this.stopLoading = () => {}
      this.stopLoading = this.start()
    }
    return () => {
      set.delete(entry)
      // React unsubscribes and subscribes again in one commit (StrictMode, a moved component); that must not reload.
      setTimeout(() => {
        if (this.listeners.size + this.watchers.size > 0) return
        this.stopLoading?.()
        this.stopLoading = undefined
      })
    }
  }
}
