import { act, render } from '@testing-library/react'
import fc from 'fast-check'
import { renderToString } from 'react-dom/server'
import ReactMarkdown from 'react-markdown'
import remarkBreaks from 'remark-breaks'
import remarkCjkFriendly from 'remark-cjk-friendly'
import remarkGfm from 'remark-gfm'
import { diagrams } from 'turnwire/diagrams'
import { Markdown } from 'turnwire/markdown'
import { math } from 'turnwire/math'
import { beforeAll, expect, it, vi } from 'vitest'
import { prefixesOf, steps } from './documents.js'
import { show, structureOf } from './show.js'

const parsed = vi.hoisted(() => ({ characters: 0 }))
vi.mock('mdast-util-from-markdown', async (original) => {
  const { fromMarkdown } = await original()
  return {
    fromMarkdown(source, options) {
      parsed.characters += source.length
      return fromMarkdown(source, options)
    },
  }
})

const SCALE = Number(process.env.FUZZ ?? 1)
const extensions = [math]
const tex = String.raw

beforeAll(async () => {
  const { unmount } = render(<Markdown extensions={extensions}>{'$$a$$'}</Markdown>)
  await act(() => vi.dynamicImportSettled())
  unmount()
})

/** The text, with ‹TeX› for a formula in a line and «TeX» for a displayed one. */
function read(root) {
  const copy = root.cloneNode(true)
  for (const formula of copy.querySelectorAll('.tw-math[data-state=ready]')) {
    const source = formula.querySelector('annotation').textContent.trim()
    formula.replaceWith(formula.hasAttribute('data-display') ? `«${source}»` : `‹${source}›`)
  }
  return copy.textContent.trim()
}

it.each([
  [tex`So \(a^2\) and \(b_1 * c_2 * d\).`, 'So ‹a^2› and ‹b_1 * c_2 * d›.'],
  [tex`So \[a^2\] and $$b$$.`, 'So «a^2» and ‹b›.'],
  ['$$a$$', '«a»'],
  ['Then\n$$a$$\nfollows', 'Then\n«a»\nfollows'],
  ['Then\n$$\na\n- b\n\n=\n$$\nfollows', 'Then\n«a\n- b\n\n=»\nfollows'],
  ['\\[ a =\n+ b \\] is *all*', '«a =\n+ b»\nis all'],
  ['> $$\n> a\n> $$', '«a»'],
  ['1. One\n   \\[\n   a\n   \\]\n2. Two', 'One\n«a»\n\nTwo'],
  [tex`$$\text{\$5} \\[2pt] b$$`, tex`«\text{\$5} \\[2pt] b»`],
  ['| A |\n|---|\n| $$a$$ |', 'A‹a›'],
  ['from $3 to $8, or $$$ and $$$', 'from $3 to $8, or $$$ and $$$'],
  [tex`See \[1\] \[citation needed\] \\(a\\) \$\$a\$\$`, tex`See [1] [citation needed] \(a\) $$a$$`],
  ['`\\(a\\)` and $$ or `$$`', '\\(a\\) and $$ or $$'],
  ['```\n$$\na\n$$\n```', '$$\na\n$$'],
])('reads %j, with or without plugins', (text, expected) => {
  expect(read(show(text, { extensions }))).toBe(expected)
  expect(read(show(text, { extensions, remarkPlugins: [() => () => {}] }))).toBe(expected)
})

it.each([
  tex`\(\frac{a\)`,
  tex`\(\nosuch{<img src=x>}\)`,
  '$$\na + b',
  tex`\(\def\a{xx}\a\a\)`,
  tex`\(\begin{alignedat}{999999999}a\end{alignedat}\)`,
  tex`\(a\raisebox{-900em}{b}\)`,
  tex`\(${'{'.repeat(2000)}a${'}'.repeat(1999)}\)`,
])('shows wrong or excessive TeX as its source (%#)', (text) => {
  expect(show(text, { extensions }).querySelector('.tw-math[data-state=source]').textContent).toBe(text)
})

it('makes no link, image or attribute that the TeX asks for', () => {
  const text = tex`\(\href{/a}{b} \includegraphics{/c.png} \htmlClass{mine}{d} \text{<b>e</b>}\)`
  const root = show(text, { extensions })
  expect(root.querySelector('math')).not.toBeNull()
  expect(root.querySelector('a, img, b, mglyph, [href], .mine')).toBeNull()
})

it('is off unless it is asked for, and shows the source on the server', () => {
  expect(read(show(tex`\(a\) $$b$$`))).toBe('(a) $$b$$')
  expect(renderToString(<Markdown extensions={extensions}>{'$$a$$'}</Markdown>)).toContain('<code>$$a$$</code>')
})

it('never shows half a formula while it streams', () => {
  const text = tex`So **\(a_1 + b_2\)** and $$x^2$$:

$$
\frac{a}{b}
- c^2
$$

- \[ y^2 \]
- \[ z^2 =
  + 1 \]

| A |
|---|
| \(c^2\) |

End`
  const { container, rerender } = render(<Markdown streaming extensions={extensions} />)
  for (const prefix of prefixesOf(text, [1])) {
    rerender(
      <Markdown streaming extensions={extensions}>
        {prefix}
      </Markdown>,
    )
    expect(read(container).replace(/[‹«][^›»]*[›»]/g, ''), prefix).not.toMatch(/[$\\^_*([]/)
  }
  expect(container.querySelectorAll('math')).toHaveLength(6)
  expect(read(show('from $3 to $8', { extensions, streaming: true }))).toBe('from $3 to $8')
})

it.each([
  ['paragraphs', (n) => `Step \\(a_{${n}}\\) gives\n\n$$\nb^{${n}}\n$$\n\n`],
  ['one list', (n) => `- item \\(a_{${n}}\\) here\n`],
])('parses no more for the last tokens of %s with math than for the first', (_name, make) => {
  const prefixes = prefixesOf(Array.from({ length: 48 }, (_, n) => make(n)).join(''), [11])
  const quarter = Math.floor(prefixes.length / 4)
  const { container, rerender } = render(<Markdown streaming extensions={[math, diagrams]} />)
  const stream = (texts) => {
    parsed.characters = 0
    for (const text of texts)
      rerender(
        <Markdown streaming extensions={[math, diagrams]}>
          {text}
        </Markdown>,
      )
    return parsed.characters
  }
  const first = stream(prefixes.slice(0, quarter))
  const formula = container.querySelector('math')
  stream(prefixes.slice(quarter, -quarter))
  expect(stream(prefixes.slice(-quarter))).toBeLessThan(first * 1.3)
  expect([first > 0, formula.isConnected]).toEqual([true, true])
})

it(
  'ends as one plain pass with math and diagrams, however the text was cut',
  () => {
    // The trees are compared, so nothing need be drawn.
    const components = {
      'tw-math': ({ node, children }) => (node.properties.dataDisplay ? <u>{children}</u> : <s>{children}</s>),
      'tw-diagram': 'figure',
    }
    function bothExtensions() {
      this.data('micromarkExtensions').push(math.syntax)
      this.data('fromMarkdownExtensions').push(math.nodes, diagrams.nodes)
    }
    const piece = fc.constantFrom(
      ...[
        '$$',
        '$',
        '\\(',
        '\\)',
        '\\[',
        '\\]',
        '\\',
        '\n$$\n',
        '\n\\[\n',
        '\n\\]',
        '\n$$a=',
        '\\(a_1\\)',
        '$$b$$',
        '`',
        '*',
      ],
      ...[
        '\n',
        '\n\n',
        '\n- ',
        '\n  ',
        '\n> ',
        ' some more words ',
        '\n| a | b |\n|---|---|\n| one cell | two |\n| three | four |',
      ],
      ...[
        '\n```mermaid\ngraph TD\n  First --> Second\n  Second --> Third\n',
        '\n```\n',
        '\n- ```mermaid\n  graph TD; A --> B\n  B --> C\n  ```\n',
      ],
    )
    const document = fc.array(piece, { minLength: 8, maxLength: 30 })
    fc.assert(
      fc.property(document, steps, (pieces, by) => {
        const text = pieces.join('')
        const props = { extensions: [math, diagrams], components, highlight: false }
        const ours = render(<Markdown streaming {...props} />)
        for (const prefix of prefixesOf(text, by))
          ours.rerender(
            <Markdown streaming {...props}>
              {prefix}
            </Markdown>,
          )
        ours.rerender(<Markdown {...props}>{text}</Markdown>)
        const plain = render(
          <ReactMarkdown
            remarkPlugins={[remarkGfm, remarkBreaks, remarkCjkFriendly, bothExtensions]}
            components={components}
          >
            {text}
          </ReactMarkdown>,
        )
        expect(structureOf(ours.container)).toBe(structureOf(plain.container))
        ours.unmount()
        plain.unmount()
      }),
      { numRuns: 40 * SCALE, seed: SCALE, endOnFailure: true },
    )
  },
  60_000 * SCALE,
)
