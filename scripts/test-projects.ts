// How the tests are divided, so that two cores get through them quickly.
import { readdirSync, readFileSync } from 'node:fs'
import { sep } from 'node:path'
import type { TestProjectInlineConfiguration } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'
import { fromRoot } from './vite-parts.js'

const NOT_IN_NODE = ['test/browser/**', 'test/stories/**', 'test/consumers/**', '**/*.pg.test.ts']
/** A file that replaces modules, timers or globals needs a process of its own. */
const CHANGES_THE_PROCESS = /\bvi\s*\.(mock|doMock|stub|spyOn|useFakeTimers)|'msw\/node'/
/** Small files that run long. */
const LONG = /test\/(faults|stories)\//

const isolated = readdirSync(fromRoot('test'), { recursive: true, encoding: 'utf8' })
  .map((path) => `test/${path.replaceAll(sep, '/')}`)
  .filter((path) => path.endsWith('.test.ts') && CHANGES_THE_PROCESS.test(readFileSync(fromRoot(path), 'utf8')))

export const TEST_PROJECTS: TestProjectInlineConfiguration[] = [
  {
    name: 'node',
    include: ['test/**/*.test.ts'],
    exclude: [...NOT_IN_NODE, ...isolated],
    isolate: false,
    setupFiles: ['test/support/forget-modules.ts'],
  },
  { name: 'isolated', include: isolated, exclude: NOT_IN_NODE },
  { name: 'dom', include: ['test/**/*.test.tsx'], environment: 'jsdom' },
  { name: 'postgres', include: ['test/**/*.pg.test.ts'], fileParallelism: false },
  { name: 'browser', include: ['test/browser/*.test.ts'], testTimeout: 60_000 },
  { name: 'stories', include: ['test/stories/*.test.ts'], testTimeout: 60_000 },
  {
    name: 'consumers',
    include: ['test/consumers/*.test.ts'],
    globalSetup: ['test/consumers/pack.ts'],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
].map((test) => ({ extends: true, test }))

/** With no earlier run to go by, Vitest starts with the large files, and a long one would be left to run alone. */
export class LongFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (LONG.test(moduleId) ? 0 : 1)
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b))
  }
}
