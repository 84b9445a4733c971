// Reads `.d.ts` files: what a module exports, and which declarations those reach.
import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { parseSync } from 'vite'

/** Apps only pass these on. Their members may change in any release. */
const OPAQUE = ['Store', 'StoreReader']
/** For each kind of node that refers to a declaration, the field that holds the name. */
const REFERENCES = {
  TSTypeReference: 'typeName',
  TSTypeQuery: 'exprName',
  TSInterfaceHeritage: 'expression',
  TSClassImplements: 'expression',
  ClassDeclaration: 'superClass',
}

const modules = new Map()

/** By name. A declaration is `{name, text, reaches()}`; `export * as` gives `{members}`, a map of the same kind. */
export function exportsOf(file) {
  const { body, local } = moduleAt(file)
  const found = new Map()
  for (const node of body) {
    if (!node.type.startsWith('Export')) continue
    const from = node.source && exportsOf(fileOf(node.source.value, file))
    if (node.exported) found.set(node.exported.name, { members: from })
    else if (node.type === 'ExportAllDeclaration') for (const entry of from) found.set(...entry)
    else if (node.declaration) found.set(nameOf(node), local(nameOf(node)))
    else
      for (const each of node.specifiers)
        found.set(each.exported.name, from?.get(each.local.name) ?? local(each.local.name))
  }
  return found
}

function moduleAt(file) {
  if (modules.has(file)) return modules.get(file)
  const source = readFileSync(file, 'utf8')
  const { program, comments, errors } = parseSync(file, source)
  if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`)
  const { body } = program
  const declarations = new Map()
  const module = { file, source, comments, body, local: (name) => declarations.get(name) ?? imported(module, name) }
  for (const name of new Set(body.map(nameOf).filter(Boolean))) {
    const nodes = body.filter((node) => nameOf(node) === name).map((node) => node.declaration ?? node)
    declarations.set(name, declarationOf(module, name, nodes))
  }
  modules.set(file, module)
  return module
}

/** Of another package's declaration only the import is kept. */
function imported({ file, body }, name) {
  for (const { type, source, specifiers } of body) {
    const specifier = type === 'ImportDeclaration' && specifiers.find(({ local }) => local.name === name)
    if (!specifier) continue
    const original = specifier.imported?.name ?? 'default'
    if (source.value.startsWith('.')) return exportsOf(fileOf(source.value, file)).get(original)
    return { name, text: `import { ${original === name ? '' : `${original} as `}${name} } from '${source.value}';` }
  }
}

/** Overloads, and a value and a type of one name, are several nodes. */
function declarationOf(module, name, nodes) {
  if (OPAQUE.includes(name)) return { name, text: `interface ${name} { /* internal */ }` }
  const edits = module.comments.map((comment) => ({ ...comment, text: promiseIn(comment.value) }))
  const references = []
  function visit(node) {
    if (typeof node !== 'object' || node === null) return
    if (node.accessibility === 'private' || node.key?.type === 'PrivateIdentifier') {
      const comment = module.comments.find(
        ({ end }) => end <= node.start && !module.source.slice(end, node.start).trim(),
      )
      edits.push({ start: (comment ?? node).start, end: node.end, text: '' })
      return
    }
    const reference = node[REFERENCES[node.type]]
    if (reference) references.push(() => module.local(firstNameOf(reference)))
    if (node.type === 'TSImportType' && node.source.value.startsWith('.')) {
      edits.push({ start: node.start, end: node.qualifier.start, text: '' })
      references.push(() => exportsOf(fileOf(node.source.value, module.file)).get(firstNameOf(node.qualifier)))
    }
    Object.values(node).forEach(visit)
  }
  nodes.forEach(visit)
  const text = nodes.map((node) => edited(module.source, node, edits)).join('\n')
  return { name, text, reaches: () => references.map((find) => find()).filter(Boolean) }
}

/** Of a comment, a default and a deprecation belong to the API. The prose may change freely. */
function promiseIn(comment) {
  const [tag] = comment.match(/@default .*|@deprecated/) ?? []
  return tag ? `/** ${tag.trim()} */` : ''
}

function edited(source, node, edits) {
  let text = ''
  let at = node.start
  for (const edit of edits.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (edit.start < at || edit.end > node.end) continue
    text += source.slice(at, edit.start) + edit.text
    at = edit.end
  }
  return (text + source.slice(at, node.end)).replace(/^declare /, '').replace(/\n\s*\n/g, '\n')
}

function nameOf(statement) {
  const node = statement.declaration ?? statement
  return (node.id ?? node.declarations?.[0].id)?.name
}

function firstNameOf(node) {
  return node.name ?? firstNameOf(node.left ?? node.object)
}

function fileOf(specifier, importer) {
  return resolve(dirname(importer), specifier.replace(/\.js$/, '.d.ts'))
}
