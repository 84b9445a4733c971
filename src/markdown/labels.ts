/** The words that Markdown adds to a text, on screen or for screen readers. */
export interface MarkdownLabels {
  /** Names the button on a code block. */
  copy: string
  /** Replaces `copy` for a moment after a copy. */
  copied: string
  /** On the button that stands in for a remote image. */
  loadImage: string
  /** Names the scrolling area around a table. */
  table: string
  /** Names a ticked box in a task list. */
  taskDone: string
  /** Names an empty box in a task list. */
  taskOpen: string
  /** The hidden heading above the footnotes. */
  footnotes: string
  /** Names the link from a footnote back to the text. The footnote's number follows it. */
  backToReference: string
  /** Names the scrolling area around a formula that does not fit. */
  formula: string
  /** Heads a diagram, and names its picture. The diagram's own title and description follow it. */
  diagram: string
  /** On the button that switches between a diagram and its source. */
  diagramSource: string
}

export function withDefaultLabels(labels: Partial<MarkdownLabels> = {}): MarkdownLabels {
  return {
    copy: labels.copy ?? 'Copy code',
    copied: labels.copied ?? 'Copied',
    loadImage: labels.loadImage ?? 'Load image',
    table: labels.table ?? 'Table',
    taskDone: labels.taskDone ?? 'Done',
    taskOpen: labels.taskOpen ?? 'Not done',
    footnotes: labels.footnotes ?? 'Footnotes',
    backToReference: labels.backToReference ?? 'Back to reference',
    formula: labels.formula ?? 'Formula',
    diagram: labels.diagram ?? 'Diagram',
    diagramSource: labels.diagramSource ?? 'Source',
  }
}
