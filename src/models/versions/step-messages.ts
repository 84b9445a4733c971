import type { ModelMessage } from 'ai'

/** What `prepareStep` is given. Only `ai` 7 has the optional fields. */
interface StepStart {
  messages: ModelMessage[]
  initialMessages?: ModelMessage[]
  responseMessages?: ModelMessage[]
}

/** The whole conversation before a step. In `ai` 7, `messages` goes on from what `prepareStep` returned last. */
export function conversationOf({ messages, initialMessages, responseMessages = [] }: StepStart): ModelMessage[] {
  return initialMessages ? [...initialMessages, ...responseMessages] : messages
}

/** What the step's `response.messages` will leave out: the earlier steps in `ai` 7, and nothing in `ai` 6. */
export function omittedResponsesOf({ responseMessages = [] }: StepStart): ModelMessage[] {
  return responseMessages
}
