// Why not use-stick-to-bottom: it ignores a scroll that coincides with a resize, as most do while an answer streams,
// takes anywhere within 70 px for the end, and does not hold the reader's place when older messages arrive. Browsers'
// own scroll anchoring is missing from older Safari, and is off at the very top, just where history loads.

/** Under zoom, offsets are fractional while heights are rounded, so the end is never reached exactly. */
const END_SLACK_PX = 3
const AWAY_PX = 24

interface ScrollListeners {
  /** Whether the reader is far enough from the end to want a way back. */
  onAway(isAway: boolean): void
  /** The reader is scrolling up, within a screen of the top. */
  onNearTop(): void
}

/** Keeps a viewport at the end of its list, or, once the reader has left the end, on the message being read. */
export class ScrollKeeper {
  private following = true
  private seen = { top: 0, end: 0, height: 0 }
  private anchor?: { element: Element; offset: number }
  private held?: { element: Element; offset: (viewportHeight: number) => number }
  private readonly resizes?: ResizeObserver

  constructor(
    private readonly viewport: HTMLElement,
    private readonly list: HTMLElement,
    private readonly listeners: ScrollListeners,
  ) {
    viewport.addEventListener('scroll', this.settle, { passive: true })
    viewport.addEventListener('wheel', this.onWheel, { passive: true })
    viewport.addEventListener('click', this.onClick)
    if (typeof ResizeObserver === 'undefined') return
    this.resizes = new ResizeObserver(this.settle)
    this.resizes.observe(viewport)
    this.resizes.observe(list)
  }

  disconnect(): void {
    this.viewport.removeEventListener('scroll', this.settle)
    this.viewport.removeEventListener('wheel', this.onWheel)
    this.viewport.removeEventListener('click', this.onClick)
    this.resizes?.disconnect()
  }

  toEnd(): void {
    this.following = true
    this.held = undefined
    this.viewport.scrollTop = this.viewport.scrollHeight
    this.remember()
  }

  /**
   * Keeps an element at an offset from the top of the view, or as near to it as there is content to scroll, until the
   * reader scrolls. Nothing is added to make room, so nothing has to be taken away later.
   */
  hold(element: Element, offset: (viewportHeight: number) => number): void {
    this.following = false
    this.held = { element, offset }
    this.viewport.scrollTop = this.offsetOf(element) - offset(this.viewport.clientHeight)
    this.remember()
  }

  /** A scroll and a resize may be reported in either order, so both are handled by comparing with what was last seen. */
  private readonly settle = (): void => {
    const { viewport, seen, anchor, held } = this
    const { scrollTop: top, clientHeight: height } = viewport
    const end = viewport.scrollHeight - height
    // A viewport that grows pushes the offset back by as much; that is not the reader's doing.
    const wentUp = top < seen.top - Math.max(0, height - seen.height) - 0.5 && end - top > END_SLACK_PX
    // The end may have moved on since the reader reached it.
    const cameToEnd = top > seen.top && top >= Math.min(end, seen.end) - END_SLACK_PX
    const endCameUp = end < seen.end && end - top <= END_SLACK_PX
    const scrolled = Math.abs(top - seen.top) > 0.5 && !endCameUp
    if (held?.element.isConnected && !scrolled) {
      this.hold(held.element, held.offset)
      return
    }
    this.held = undefined
    if (wentUp) this.following = false
    else if (cameToEnd || endCameUp || end <= 0) this.following = true

    let owed = 0
    if (this.following) {
      if (end !== seen.end) viewport.scrollTop = viewport.scrollHeight
    } else if (anchor?.element.isConnected) {
      const shift = this.offsetOf(anchor.element) - anchor.offset
      if (Math.abs(shift) >= 1) viewport.scrollTop = top + shift
      // Offsets snap to pixels. What that leaves over goes into the next correction, or it would add up.
      const left = top + shift - viewport.scrollTop
      if (Math.abs(left) < 1) owed = left
    }
    this.remember(owed)
    if (wentUp && viewport.scrollTop < height) this.listeners.onNearTop()
  }

  /** A smooth scroll starts too gently to be told from rounding, and the next token would cancel it. */
  private readonly onWheel = ({ deltaX, deltaY, ctrlKey }: WheelEvent): void => {
    if (!ctrlKey && deltaY < -Math.abs(deltaX)) this.letGo()
  }

  /** What the reader opens must stay under the pointer, not be pushed up by its own content. */
  private readonly onClick = ({ target }: MouseEvent): void => {
    if (target instanceof Element && target.closest('details:not([open]) > summary')) this.letGo()
  }

  private letGo(): void {
    if (this.seen.end <= 0) return
    this.following = false
    this.held = undefined
  }

  private remember(owed = 0): void {
    const { scrollTop: top, scrollHeight, clientHeight: height } = this.viewport
    this.seen = { top, height, end: scrollHeight - height }
    const element = this.following ? undefined : this.firstInView()
    this.anchor = element && { element, offset: this.offsetOf(element) - owed }
    this.listeners.onAway(!this.following && this.seen.end - top > AWAY_PX)
  }

  /** A group that is still skipped has only a guessed height, so the reader's place is in the first one that is not. */
  private firstInView(): Element | undefined {
    const { top, bottom } = this.viewport.getBoundingClientRect()
    const first = firstBelow(this.list, top)
    let group: Element | null | undefined = first
    while (group && group.getBoundingClientRect().top < bottom) {
      if (!isSkipped(group)) return firstBelow(group, top) ?? group
      group = group.nextElementSibling
    }
    return first
  }

  /** From the top of all that scrolls, so that scrolling does not change it. */
  private offsetOf(element: Element): number {
    return element.getBoundingClientRect().top - this.viewport.getBoundingClientRect().top + this.viewport.scrollTop
  }
}

/** The first child that ends below an edge, or else the last one. */
function firstBelow({ children }: Element, edge: number): Element | undefined {
  let low = 0
  let high = children.length - 1
  while (low < high) {
    const middle = (low + high) >> 1
    if ((children[middle]?.getBoundingClientRect().bottom ?? 0) > edge) high = middle
    else low = middle + 1
  }
  return children[low]
}

function isSkipped(group: Element): boolean {
  return group.firstElementChild?.checkVisibility?.({ contentVisibilityAuto: true }) === false
}
