import { fileURLToPath } from 'node:url'
import { build } from 'vite'
import { expect, it } from 'vitest'

/** Bundles an entry point, with all packages left out. Gives what it loads at once, and what it may load later. */
async function bundle(entry) {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      rolldownOptions: {
        input: fileURLToPath(new URL(`../../src/${entry}`, import.meta.url)),
        preserveEntrySignatures: 'strict',
        external: /^[@a-z][\w@/.-]*$/,
      },
    },
  })
  const chunks = output.filter(({ type }) => type === 'chunk')
  const first = new Set(chunks.filter(({ isEntry }) => isEntry))
  for (const { imports } of first) for (const chunk of chunks) if (imports.includes(chunk.fileName)) first.add(chunk)
  const contentOf = (some) => some.flatMap((chunk) => [...chunk.moduleIds, ...chunk.imports, ...chunk.dynamicImports])
  return { atOnce: contentOf([...first]), ever: contentOf(chunks) }
}

it('leaves math and diagrams out of an app that does not import them, so it needs neither package', async () => {
  const { ever } = await bundle('index.ts')
  expect(ever).toContain('unified')
  expect(ever.filter((id) => /^(katex|mermaid)|\/src\/(math|diagrams)\//.test(id))).toEqual([])
})

it.each([
  ['math', 'katex'],
  ['diagrams', 'mermaid'],
])('has turnwire/%s load %s only on demand', async (entry, library) => {
  const { atOnce, ever } = await bundle(`${entry}/index.ts`)
  expect([atOnce.includes(library), ever.includes(library)]).toEqual([false, true])
})
