import { type ReactElement, useEffect, useId, useRef, useState } from 'react'
import { ErrorNotice, type ErrorNoticeProps } from 'turnwire'
import { Icon } from './icon.js'
import { FULL_CREDITS, useBalance } from './use-balance.js'

const AMOUNT = new Intl.NumberFormat('en', { minimumFractionDigits: 4, trailingZeroDisplay: 'stripIfInteger' })

/** The balance for the chat's header. It opens to the buttons that fill and empty it. */
export function BalanceMenu(): ReactElement | null {
  const { credits, isSpent, problem, set } = useBalance()
  const [isOpen, setIsOpen] = useState(false)
  const opener = useRef<HTMLButtonElement>(null)
  const cardId = useId()

  useEffect(() => {
    if (!isOpen) return
    const closeIfOutside = ({ target }: Event): void => {
      if (!opener.current?.parentElement?.contains(target as Node)) setIsOpen(false)
    }
    const listening = new AbortController()
    for (const type of ['pointerdown', 'focusin']) addEventListener(type, closeIfOutside, { signal: listening.signal })
    return () => listening.abort()
  }, [isOpen])

  function close(): void {
    setIsOpen(false)
    opener.current?.focus()
  }
  const choose = async (wanted: number): Promise<void> => {
    if (await set(wanted)) close()
  }

  if (credits === undefined) return null
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only hears Escape from the buttons inside
    <div className="balance" data-spent={isSpent ? '' : undefined} onKeyDown={({ key }) => key === 'Escape' && close()}>
      <button
        ref={opener}
        type="button"
        className="balance-opener"
        aria-expanded={isOpen}
        aria-controls={cardId}
        onClick={() => setIsOpen(!isOpen)}
      >
        <Icon name="coins" size={15} />
        <data value={credits}>{AMOUNT.format(Math.max(0, credits))}</data> <span>credits</span>
      </button>
      <div id={cardId} className="balance-card" hidden={!isOpen}>
        <strong>{isSpent ? 'Your credit is used up' : 'Your balance'}</strong>
        <p>The gateway charges each answer and picture to you. Topping up is free here.</p>
        {problem && <p role="alert">{problem}</p>}
        <div>
          <button type="button" className="tw-button" onClick={() => choose(FULL_CREDITS)}>
            Top up to {AMOUNT.format(FULL_CREDITS)}
          </button>
          <button type="button" className="tw-button" disabled={isSpent} onClick={() => choose(0)}>
            Spend it all
          </button>
        </div>
      </div>
    </div>
  )
}

/** While the balance is spent, Retry cannot help, so the notice offers what can. */
export function ErrorNoticeWithTopUp(props: ErrorNoticeProps): ReactElement {
  const { isSpent, problem, set } = useBalance()
  const { error, onRetry } = props
  // An error inside a turn's stream has only its text.
  if (!onRetry || !error.message.includes('credit is used up')) return <ErrorNotice {...props} />
  const goOn = async (): Promise<void> => {
    if (!isSpent || (await set(FULL_CREDITS))) onRetry()
  }
  return (
    <div className="tw-error balance-notice" data-spent={isSpent ? '' : undefined}>
      <p className="tw-error-text" role="alert">
        <strong>{isSpent ? 'Your credit is used up.' : 'You have credit to go on.'}</strong>{' '}
        <span>{problem ?? 'Your message is kept.'}</span>
      </p>
      <button type="button" className="tw-button" onClick={goOn}>
        {isSpent ? 'Top up and retry' : 'Retry'}
      </button>
    </div>
  )
}
