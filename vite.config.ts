import react from '@vitejs/plugin-react'
import { defineConfig } from 'vitest/config'
import { devApi } from './scripts/dev-api.js'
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
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          include: ['test/**/*.test.ts'],
          exclude: ['test/browser/**', 'test/stories/**', '**/*.pg.test.ts'],
        },
      },
      { extends: true, test: { name: 'postgres', include: ['test/**/*.pg.test.ts'], fileParallelism: false } },
      { extends: true, test: { name: 'dom', include: ['test/**/*.test.tsx'], environment: 'jsdom' } },
      {
        extends: true,
        test: { name: 'browser', include: ['test/browser/*.test.ts'], testTimeout: 60_000, fileParallelism: false },
      },
      { extends: true, test: { name: 'stories', include: ['test/stories/*.test.ts'], testTimeout: 60_000 } },
    ],
  },
})
