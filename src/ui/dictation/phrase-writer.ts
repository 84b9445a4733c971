/** Scripts that put no space between words, and their punctuation. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\u3000-\u303f\u30fc\uff00-\uffef]/u

/**
 * Writes a phrase at a field's caret, and rewrites it there as the recogniser changes its mind. It only ever replaces
 * its own text: the user may type around the phrase, and what they change inside it stays as they left it.
 */
export class PhraseWriter {
  private written = { at: 0, text: '' }
  private heard = 0
  /** How much of the phrase the user has taken over by editing it. */
  private edited = 0

  constructor(private readonly field: HTMLTextAreaElement) {}

  write(phrase: string): void {
    const { field } = this
    const found = this.find()
    if (found === undefined && this.written.text) this.edited = this.heard
    const start = found ?? field.selectionEnd
    const end = found === undefined ? start : start + this.written.text.length
    const words = phrase.slice(this.edited).trim()
    const text = words && gap(field.value.charAt(start - 1), words) + words + gap(words, field.value.charAt(end))
    this.written = { at: start, text }
    this.heard = phrase.length

    const caretFollows = field.selectionStart === end && field.selectionEnd === end
    field.setRangeText(text, start, end, caretFollows ? 'end' : 'preserve')
    // As if typed: React takes the value from the field, and so leaves the caret alone.
    field.dispatchEvent(new Event('input', { bubbles: true }))
    if (field.selectionEnd === field.value.length) field.scrollTop = field.scrollHeight
  }

  /** Where the written text is now: of its occurrences, the nearest to where it was put. */
  private find(): number | undefined {
    const { at, text } = this.written
    if (!text) return undefined
    const { value } = this.field
    const places = [value.indexOf(text, at), value.lastIndexOf(text, at)].filter((place) => place >= 0)
    return places.sort((a, b) => Math.abs(a - at) - Math.abs(b - at))[0]
  }
}

function gap(before: string, after: string): string {
  const [last, first] = [before.slice(-1), after.charAt(0)]
  return /[^\s([{]/.test(last) && /[^\s.,;:!?)\]}]/.test(first) && !UNSPACED.test(last + first) ? ' ' : ''
}
