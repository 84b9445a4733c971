import { availableParallelism } from 'node:os'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'vitest/config'
import { devApi } from './scripts/dev-api.js'
import { LongFirst, TEST_PROJECTS } from './scripts/test-projects.js'
import { fromRoot, SOURCE_ALIASES, woff2Only } from './scripts/vite-parts.js'

export default defineConfig({
  root: fromRoot('playground'),
  plugins: [react(), devApi(), woff2Only()],
  resolve: { alias: SOURCE_ALIASES },
  build: {
    outDir: fromRoot('dist/playground'),
    emptyOutDir: true,
    // Mermaid's parts, which load on demand.
    chunkSizeWarningLimit: 2000,
    rolldownOptions: { input: ['index', 'wire', 'launcher'].map((page) => fromRoot(`playground/${page}.html`)) },
  },
  test: {
    root: fromRoot('.'),
    onConsoleLog: (log) => !log.startsWith('AI SDK Warning'),
    testTimeout: 30_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 10_000, interval: 20 } },
    // The default leaves one core free, which on two cores is half of them.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    sequence: { sequencer: LongFirst },
    projects: TEST_PROJECTS,
  },
})
