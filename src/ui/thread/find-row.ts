/** The element of a message. It compares ids, since one may hold what a selector cannot. */
export function findRow(scope: Element | null, messageId: string): HTMLElement | undefined {
  const rows = scope?.querySelectorAll<HTMLElement>('[data-message-id]') ?? []
  return [...rows].findLast((row) => row.dataset.messageId === messageId)
}
