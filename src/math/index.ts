'use client'

import type { MarkdownExtension } from '../markdown/extension.js'
import { Formula } from './formula.js'
import { MATH_TAG, mathNodes } from './math-nodes.js'
import { mathSyntax } from './math-syntax.js'
import { unfinishedMathAt } from './unfinished-math.js'

/**
 * Typesets `\(…\)`, `\[…\]` and `$$…$$` with KaTeX, which loads at the first formula. It needs the package `katex`.
 * Import `katex/dist/katex.min.css` for KaTeX's own fonts and layout; without it the browser draws MathML.
 *
 * @example
 * <Markdown extensions={[math]}>{text}</Markdown>
 * <ChatPanel markdown={{ extensions: [math] }} />
 */
export const math: MarkdownExtension = {
  syntax: mathSyntax,
  nodes: mathNodes,
  unfinishedAt: unfinishedMathAt,
  tagName: MATH_TAG,
  Component: Formula,
}
