import { useEffect, useState } from 'react'
import { getAuthToken, useQuery } from 'turnwire'

export const FULL_CREDITS = 1000

interface Balance {
  /** Undefined until it is known. */
  credits: number | undefined
  isSpent: boolean
  /** Why the last `set` failed. */
  problem: string | undefined
  /** Resolves to whether it worked. */
  set(credits: number): Promise<boolean>
}

async function callBalance(init?: RequestInit): Promise<void> {
  const headers = { authorization: `Bearer ${await getAuthToken()}` }
  const response = await fetch('/api/mock/balance', { ...init, headers })
  if (!response.ok) throw new Error((await response.json()).error)
}

/** The mock server copies the ledger's balance to a record, which is live in every tab like any other. */
export function useBalance(): Balance {
  const { records, status } = useQuery<{ credits: number }>('turnwire-balances')
  const [problem, setProblem] = useState<string>()
  const credits = records[0]?.data.credits

  // A new user has no record until the balance is first asked for, or charged.
  const isMissing = status === 'ready' && credits === undefined
  useEffect(() => {
    if (isMissing) callBalance().catch(() => {})
  }, [isMissing])

  async function set(wanted: number): Promise<boolean> {
    setProblem(undefined)
    try {
      await callBalance({ method: 'POST', body: JSON.stringify({ credits: wanted }) })
      return true
    } catch (thrown) {
      setProblem(`The balance was not changed. ${thrown instanceof Error ? thrown.message : thrown}`)
      return false
    }
  }

  return { credits, isSpent: credits !== undefined && credits <= 0, problem, set }
}
