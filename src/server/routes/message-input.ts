// What a message must satisfy, whether it starts a turn or joins the queue.
import { z } from 'zod'
import { refusal } from '../../schema/errors.js'
import { isLongerThan, MAX_CONTENT_LENGTH } from '../../schema/limits.js'

export const USER_MESSAGE_ID = z
  .string()
  .regex(/^[!-~]{1,128}$/, 'must be 1 to 128 printable ASCII characters, with no space')

export function checkContentLength(content: string): void {
  if (isLongerThan(content, MAX_CONTENT_LENGTH)) {
    throw refusal('content_too_long', `The message is over ${MAX_CONTENT_LENGTH.toLocaleString('en')} characters.`)
  }
}
