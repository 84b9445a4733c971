import type { Api } from '../requests/api.js'
import { backoffMs } from '../requests/backoff.js'
import type { SessionRows } from '../session/session-rows.js'
import { isTurnGone } from './follow-turn.js'
import type { LocalTurn } from './local-turn.js'

/** Finds ended turns whose rows will never come: they were deleted or replaced before this client saw them. */
export class DeletedTurns {
  /** The turns that the server is being asked about, and whether something has changed since the question. */
  private readonly checking = new Map<LocalTurn, boolean>()

  constructor(
    private readonly api: Api,
    private readonly rows: SessionRows,
    private readonly isShown: (turn: LocalTurn) => boolean,
    private readonly onGone: (turn: LocalTurn) => void,
  ) {}

  check(turn: LocalTurn): void {
    if (this.checking.has(turn)) this.checking.set(turn, true)
    else void this.ask(turn).finally(() => this.checking.delete(turn))
  }

  private async ask(turn: LocalTurn): Promise<void> {
    const isShown = (): boolean => turn.phase === 'ended' && this.isShown(turn)
    this.checking.set(turn, true)
    if (!this.rows.has(turn.rowId)) await this.rows.refresh()
    // A turn that ended well was stored. One that failed may be waiting to be, which only the server knows.
    let isGone: boolean | undefined = this.rows.state?.status === 'ready' && !turn.error
    for (let failures = 0; !isGone && isShown() && this.checking.get(turn) && this.rows.isLive; ) {
      this.checking.set(turn, false)
      isGone = await isTurnGone(this.api, turn.asstId ?? '')
      if (isGone !== undefined) continue
      this.checking.set(turn, true)
      await new Promise((resolve) => setTimeout(resolve, backoffMs(failures++)))
    }
    if (isGone && isShown()) this.onGone(turn)
  }
}
