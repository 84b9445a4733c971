interface Chores {
  /** From the end of one round to the start of the next. */
  pauseMs: number
  /** One round. `storeWasDown` is whether the round before it threw. */
  run(storeWasDown: boolean): Promise<void>
  /** Hears only the first of several failures in a row. */
  onFailure(error: unknown): void
}

/** Runs rounds of upkeep in the background, one at a time, until it is stopped. */
export class UpkeepLoop {
  stopped = false
  private timer?: ReturnType<typeof setTimeout>
  private round?: Promise<void>
  private storeWasDown = false

  constructor(private readonly chores: Chores) {}

  /** Does nothing once it has been started or stopped. */
  start(firstRound: 'now' | 'after a pause'): void {
    if (this.stopped || this.timer || this.round) return
    if (firstRound === 'now') this.round = this.run()
    else this.schedule()
  }

  /** Resolves when the round that is under way has ended. */
  async stop(): Promise<void> {
    this.stopped = true
    clearTimeout(this.timer)
    await this.round
  }

  private schedule(): void {
    this.timer = setTimeout(() => {
      this.round = this.run()
    }, this.chores.pauseMs)
    // In Node, an idle server must not keep the process alive.
    this.timer.unref?.()
  }

  private async run(): Promise<void> {
    try {
      await this.chores.run(this.storeWasDown)
      this.storeWasDown = false
    } catch (error) {
      if (!this.storeWasDown) this.chores.onFailure(error)
      this.storeWasDown = true
    } finally {
      if (!this.stopped) this.schedule()
    }
  }
}
