import { chatRoutes, closeChatRoutes } from '../../../ai/chat-routes'

// `next dev` runs this file anew after an edit. Closing the earlier server moves its open pages to the new one.
const kept = globalThis as { closeChatRoutes?: () => Promise<void> }
void kept.closeChatRoutes?.()
kept.closeChatRoutes = closeChatRoutes

/** Answers each `/api/…` request for which your app has no route of its own. */
function handle(request: Request): Promise<Response> {
  return chatRoutes().fetch(request)
}

export const dynamic = 'force-dynamic'
export { handle as DELETE, handle as GET, handle as OPTIONS, handle as PATCH, handle as POST, handle as PUT }
