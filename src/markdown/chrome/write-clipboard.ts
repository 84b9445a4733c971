/** Copies `text` and says whether that worked. `trigger` is the control that the reader used. */
export async function writeClipboard(text: string, trigger: HTMLElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text)
    return true
  } catch {
    // The API is missing on plain http, and refuses in a frame without the permission.
    return copyBySelection(text, trigger)
  }
}

function copyBySelection(text: string, trigger: HTMLElement): boolean {
  const page = trigger.ownerDocument
  const field = page.createElement('textarea')
  field.value = text
  field.readOnly = true
  field.style.cssText = 'position:fixed;top:0;opacity:0;pointer-events:none'
  // Beside the trigger, because under an open modal dialog the rest of the page cannot be selected.
  trigger.after(field)
  try {
    field.focus({ preventScroll: true })
    field.select()
    return page.execCommand('copy')
  } catch {
    return false
  } finally {
    trigger.focus({ preventScroll: true })
    field.remove()
  }
}
