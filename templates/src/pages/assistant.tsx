'use client'

import { type ReactElement, useSyncExternalStore } from 'react'
import { AssistantPage } from 'turnwire'
import 'turnwire/styles.css'

const PROMPTS = ['What can you do?', 'What time is it in Tokyo?']

/** A full page: the chat beside its history. The open chat is in the URL, so reloading, links and Back work. */
export default function Assistant(): ReactElement {
  const chatId = useSyncExternalStore(onNavigation, chatInUrl, () => null)
  return <AssistantPage chatId={chatId} onChatIdChange={openChat} emptyStatePrompts={PROMPTS} />
}

// The rest keeps `?chat=…` without a router. If you have one, use it instead.

const listeners = new Set<() => void>()

function chatInUrl(): string | null {
  return new URLSearchParams(window.location.search).get('chat') || null
}

function openChat(chatId: string | null, reason: string): void {
  const url = new URL(window.location.href)
  if (chatId) url.searchParams.set('chat', chatId)
  else url.searchParams.delete('chat')
  // A chat that was just created or deleted is no step to go back to.
  window.history[reason === 'selected' ? 'pushState' : 'replaceState'](null, '', url)
  for (const listener of listeners) listener()
}

function onNavigation(listener: () => void): () => void {
  listeners.add(listener)
  window.addEventListener('popstate', listener)
  return () => {
    listeners.delete(listener)
    window.removeEventListener('popstate', listener)
  }
}
