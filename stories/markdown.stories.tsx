import type { Meta, StoryObj } from '@storybook/react-vite'
import 'katex/dist/katex.min.css'
import { ChatPanel, type ChatRootProps, Markdown, type MarkdownProps } from 'turnwire'
import { diagrams } from 'turnwire/diagrams'
import { math } from 'turnwire/math'
import { ask, shown } from './stage/steps.js'

type Args = MarkdownProps & Pick<ChatRootProps, 'theme'>

export default {
  title: 'Markdown',
  render: ({ theme, ...props }) => (
    <div className="stage-column">
      <Markdown {...props} />
    </div>
  ),
} satisfies Meta<Args>
type Story = StoryObj<Args>

const DIAGRAM = '.tw-diagram[data-state=ready]'
const fence = (language: string, code: string): string => `\`\`\`${language}\n${code}\n\`\`\``

export const Prose: Story = {
  args: {
    children: `## Release notes

Text can be **bold**, *slanted*, ~~struck~~ or \`code\`, with [links](https://example.com) and footnotes.[^1]

> A quotation stands apart.

1. Install the package
2. Add the panel
   - with its stylesheet

- [x] Write the notes
- [ ] Ship

[^1]: Raw HTML, such as <b>this</b>, stays text.`,
  },
}

export const CodeAndTables: Story = {
  args: {
    children: `${fence('ts', "const chat = createChatServer({ store, auth, models }) // A long line scrolls by itself.\nconst answer = await chat.fetch(new Request('/api/ai/models'))")}

| Store | Good for | Servers |
|---|---|--:|
| Memory | Tests and stories | 1 |
| SQLite | One machine | 4 |
| Postgres | Everything else | 100 |`,
  },
  play: async () => void (await shown('.hljs-keyword')),
}

export const Unfinished: Story = {
  args: { streaming: true, children: 'While an answer streams, markers that are still open **do not show as syn' },
}

export const RemoteImage: Story = {
  args: { children: 'A remote image waits for a click.\n\n![Sales by month](https://example.com/chart.png)' },
}

export const Formulas: Story = {
  args: {
    extensions: [math],
    children: String.raw`The roots of \(ax^2 + bx + c = 0\) are

$$
x = \frac{-b \pm \sqrt{b^2 - 4ac}}{2a}
$$

Prices stay as they are: from $3 to $8.`,
  },
  play: async () => void (await shown('.katex')),
}

export const Diagram: Story = {
  args: {
    extensions: [diagrams],
    children: fence('mermaid', 'sequenceDiagram\n  Browser->>Server: Question\n  Server-->>Browser: Answer'),
  },
  play: async () => void (await shown(DIAGRAM)),
}

export const BrokenExtensions: Story = {
  args: {
    extensions: [math, diagrams],
    children: `What cannot be drawn stays readable: \\(\\frac{1}{\\)\n\n${fence('mermaid', 'flowchart TD\n  A -->')}`,
  },
  play: async () => void (await shown('.tw-diagram[data-state=source]')),
}

export const InThePanel: Story = {
  render: ({ theme }) => <ChatPanel theme={theme} markdown={{ extensions: [math, diagrams] }} />,
  async play() {
    await ask('Show me some math and a diagram')
    await shown('.katex')
    await shown(DIAGRAM)
  },
}
