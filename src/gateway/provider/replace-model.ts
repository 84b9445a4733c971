/**
 * The text of a JSON object with its `model` set, and every other byte kept. Parsing and writing it again would round a
 * 64-bit `seed` and reorder `logit_bias`. The text must be valid JSON.
 */
export function replaceModel(json: string, model: string): string {
  const value = JSON.stringify(model)
  const spans = modelSpans(json)
  if (spans.length === 0) return json.replace(/\{(\s*\})?/, (_, end) => `{"model":${value}${end ?? ','}`)
  // A name can come twice, and parsers differ on which one counts.
  const kept = spans.map(([start], index) => json.slice(spans[index - 1]?.[1] ?? 0, start))
  return [...kept, json.slice(spans.at(-1)?.[1])].join(value)
}

/** Where the values of the top-level `model` fields start and end. */
function modelSpans(json: string): [start: number, end: number][] {
  const spans: [number, number][] = []
  let depth = 0
  let name: unknown
  let start = 0
  for (let at = 0; at < json.length; at++) {
    const char = json[at]
    if (depth === 1 && (char === ',' || char === '}')) {
      const text = name === 'model' ? json.slice(start, at) : ''
      if (text) spans.push([at - text.trimStart().length, start + text.trimEnd().length])
      name = undefined
    }
    if (char === '{' || char === '[') depth++
    else if (char === '}' || char === ']') depth--
    else if (char === ':' && depth === 1) start = at + 1
    else if (char === '"') {
      const open = at
      for (at++; at < json.length && json[at] !== '"'; at++) if (json[at] === '\\') at++
      name ??= JSON.parse(json.slice(open, at + 1))
    }
  }
  return spans
}
