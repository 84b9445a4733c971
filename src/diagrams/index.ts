'use client'

import type { MarkdownExtension } from '../markdown/extension.js'
import { Diagram } from './diagram.js'
import { DIAGRAM_TAG, diagramNodes } from './diagram-nodes.js'

/**
 * Draws `mermaid` code blocks once they are closed. Mermaid loads at the first one. It needs the package `mermaid`.
 *
 * @example
 * <Markdown extensions={[diagrams]}>{text}</Markdown>
 * <ChatPanel markdown={{ extensions: [diagrams] }} />
 */
export const diagrams: MarkdownExtension = { nodes: diagramNodes, tagName: DIAGRAM_TAG, Component: Diagram }
