/** What `--help` prints: for the whole command, and for each of its parts. */
export const USAGE = {
  turnwire: `Usage: turnwire <command>

  turnwire add ai-chat   write a chat panel, an assistant page and their schemas into your app
  turnwire add server    write a starting server into your app
  turnwire serve         try the chat on this machine, with no app and no key

  --help                 show this; after a command, show its flags
  --version              show the version`,

  add: `Usage: turnwire add <ai-chat|server> [--force] [--dry-run]

Writes files for you to edit into the app in this folder, and installs the packages that they lack.

  ai-chat    src/components/ChatPanel.tsx, src/pages/assistant.tsx and src/schemas/ai-chat-schema.ts
  server     src/ai/chat-routes.ts, src/ai/tools.ts and what runs them, with a mock model and a
             development sign-in until you set a key and a secret

  --force    overwrite files that differ
  --dry-run  show what would happen; write and install nothing`,

  serve: `Usage: turnwire serve [--port N] [--db FILE|URL] [--live [--base-url URL --model ID]]

Serves the chat API and the playground on this machine.

  --port N        the port; 0 picks a free one (default: 4100, or the next free one)
  --db FILE       the SQLite file for the history (default: .turnwire/chat.db)
  --db URL        or a PostgreSQL database, as postgres://user:password@host/name; needs the pg package
  --live          use real models instead of the mock: reads ANTHROPIC_API_KEY, OPENAI_API_KEY
                  and CEREBRAS_API_KEY, each with an optional _BASE_URL
  --base-url URL  with --live: use an OpenAI-compatible server instead, such as Ollama at
                  http://localhost:11434; if it needs a key, set OPENAI_COMPATIBLE_API_KEY
  --model ID      a model of that server; repeat it to offer several`,
}
