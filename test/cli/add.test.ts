import { cpSync, readFileSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, it } from 'vitest'
import { fromRoot } from '../../scripts/vite-parts.js'
import { scratchApp } from './scratch-app.js'

const CHAT = ['src/components/ChatPanel.tsx', 'src/pages/assistant.tsx', 'src/schemas/ai-chat-schema.ts']
const [PANEL, PAGE, SCHEMA] = CHAT
const READY = { dependencies: { react: '^18', 'react-dom': '^18', turnwire: '*' }, devDependencies: { vite: '*' } }
const LACKING = { dependencies: { react: '^18.2.0', turnwire: '*' } }
const NEXT = { dependencies: { ...READY.dependencies, next: '*' } }
const { version } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'))
const template = (path) => readFileSync(fromRoot(`templates/${path}`), 'utf8')
const refusal = (sentence) => ({ code: 1, output: `turnwire: ${sentence}\n` })

it('writes exactly three files, installs nothing that is listed, and can be run again', async () => {
  const app = scratchApp({ 'package.json': `\uFEFF${JSON.stringify(READY)}` })
  expect(await app.turnwire('add ai-chat')).toEqual({ code: 0, output: expect.stringContaining('src/App.tsx') })
  expect(app.files()).toEqual(['package.json', ...CHAT])
  expect(CHAT.map(app.read)).toEqual(CHAT.map(template))
  app.write(PAGE, template(PAGE).replaceAll('\n', '\r\n'))
  expect((await app.turnwire('add ai-chat')).output.match(/keep +src/g)).toHaveLength(3)
  expect(app.installs()).toEqual([])
})

it('writes nothing beside an edited file, and overwrites it with --force', async () => {
  const app = scratchApp({ 'package.json': LACKING, [PAGE]: 'mine' })
  expect(await app.turnwire('add ai-chat')).toEqual(
    refusal(`${PAGE} already exists, so nothing was written. Use --force to overwrite it.`),
  )
  expect([app.files(), app.read(PAGE), app.installs()]).toEqual([['package.json', PAGE], 'mine', []])
  await app.turnwire('add ai-chat --force')
  expect(app.read(PAGE)).toBe(template(PAGE))
})

it('takes back what it wrote when a later file cannot be written', async () => {
  const app = scratchApp({ 'package.json': READY, [PANEL]: 'mine' })
  symlinkSync('nowhere', join(app.folder, 'src/schemas'))
  const { output } = await app.turnwire('add ai-chat --force')
  expect(output).toMatch(/^turnwire: Cannot write src\/schemas\/ai-chat-schema.ts: .+ Nothing was written.\n$/)
  expect([app.files(), app.read(PANEL)]).toEqual([['package.json', PANEL], 'mine'])
})

it('only tells what it would do in a dry run', async () => {
  const app = scratchApp({ 'package.json': LACKING, [PAGE]: 'mine' })
  const { output } = await app.turnwire('add ai-chat --dry-run --force')
  for (const line of [`create    ${PANEL}`, `overwrite ${PAGE}`, 'npm install "react-dom@^18.2.0"'])
    expect(output).toContain(line)
  expect([app.files(), app.read(PAGE), app.installs()]).toEqual([['package.json', PAGE], 'mine', []])
})

it.each([
  ['yarn add', { 'package.json': { ...LACKING, packageManager: 'yarn@4.1.0' }, 'package-lock.json': '' }],
  ['npm install', { 'package-lock.json': '' }],
  ['pnpm add', { '../../pnpm-workspace.yaml': '' }],
  ['pnpm add -w', { 'pnpm-workspace.yaml': '' }],
  ['yarn add', { '../../package.json': { workspaces: ['apps/*'] }, '../../yarn.lock': '' }],
  ['bun add', { '../../package-lock.json': 'of no workspace' }],
])('runs %s under bunx, given %j', async (command, files) => {
  const app = scratchApp({ 'package.json': LACKING, ...files })
  await app.turnwire('add ai-chat', { npm_config_user_agent: 'bun/1.2.0 npm/? node/v22' })
  expect(app.installs()).toEqual([`${command} react-dom@^18.2.0`])
})

it('installs turnwire itself from where the running copy came from', async () => {
  const app = scratchApp({ 'package.json': { dependencies: { react: '*', 'react-dom': '*' } } })
  const copy = join(app.home, 'npx/node_modules/turnwire')
  for (const path of ['package.json', 'templates', 'dist/cli', 'dist/schema'])
    cpSync(fromRoot(path), join(copy, path), { recursive: true })
  symlinkSync(fromRoot('node_modules/zod'), join(copy, '../zod'))
  for (const turnwire of ['file:../turnwire.tgz', 'git+file:///repo#main', '^0.0.1']) {
    app.write('../../npx/package.json', { dependencies: { turnwire } })
    await app.node([join(copy, 'dist/cli/main.js'), 'add', 'ai-chat']).ended
  }
  await app.turnwire('add ai-chat')
  const sources = [`file:${app.home}/turnwire.tgz`, 'git+file:///repo#main', version, `file:${resolve(fromRoot(''))}`]
  expect(app.installs()).toEqual(sources.map((source) => `npm install turnwire@${source}`))
})

it.each([
  [{ INSTALL_CODE: '7' }, 'npm ended with code 7'],
  [{ PATH: '/nowhere' }, 'npm could not be started'],
])('keeps the files and gives the command when the install fails with %j', async (env, cause) => {
  const app = scratchApp({ 'package.json': LACKING })
  const { code, output } = await app.turnwire('add ai-chat', env)
  expect([code, output.trim().split('\n').at(-1)]).toEqual([
    1,
    `turnwire: The files are written, but ${cause}. Try again, or install by hand: npm install "react-dom@^18.2.0"`,
  ])
  expect(app.files()).toEqual(['package.json', ...CHAT])
})

it.each([
  ['src/app', 'Open /assistant', '../../../ai/chat-routes'],
  ['app', 'Move src/pages/assistant.tsx to app/assistant/page.tsx', '../../../src/ai/chat-routes'],
])('fits a Next.js app whose routes are in %s', async (routes, step, specifier) => {
  const app = scratchApp({ 'package.json': NEXT, [`${routes}/page.tsx`]: '' })
  expect((await app.turnwire('add ai-chat')).output).toContain(step)
  app.write(SCHEMA, 'mine')
  expect((await app.turnwire('add server')).output).toContain('npx next dev -H 127.0.0.1')
  expect(app.read(`${routes}/api/[...path]/route.ts`)).toContain(`from '${specifier}'`)
  expect(app.read(SCHEMA)).toBe('mine')
  expect(app.installs().map((line) => line.replace(/@\^\S+/g, ''))).toEqual([
    'npm install ai @ai-sdk/anthropic zod',
    'npm install -D @types/node',
  ])
})

it.each([
  [{}, "There is no package.json in APP. Run this in your app's folder."],
  [{ 'package.json': '{"name":' }, 'APP/package.json is not valid JSON.'],
  [{ 'package.json': 'null' }, 'APP/package.json does not hold an object.'],
  [{ 'package.json': { dependencies: [] } }, '"dependencies" in APP/package.json is not valid.'],
  [{ 'package.json': {}, [`${PAGE}/x`]: '' }, `Cannot write ${PAGE}: it is a folder. Nothing was written.`],
])('refuses the app %j with a sentence', async (files, sentence) => {
  const app = scratchApp(files)
  expect(await app.turnwire('add ai-chat')).toEqual(refusal(sentence.replace('APP', app.folder)))
  expect(app.files()).toEqual(Object.keys(files))
})

it.each([
  ['add', 'add needs one item. Choose ai-chat or server.'],
  ['add constructor', 'There is no item "constructor". Choose ai-chat or server.'],
  ['add server --port 1', '--port is a flag of serve, not of add. See turnwire add --help.'],
  ['add server --force=no', '--force takes no value.'],
  ['serve --force', '--force is a flag of add, not of serve. See turnwire serve --help.'],
  ['serve --port', '--port needs a value. See turnwire serve --help.'],
  ['serve --db --live', '--db needs a value. See turnwire serve --help.'],
])('answers "%s" with a sentence', async (line, sentence) => {
  expect(await scratchApp({}).turnwire(line)).toEqual(refusal(sentence))
})

it.each([
  ['--help', 'Usage: turnwire <command>'],
  ['add --help', '--dry-run'],
  ['serve -h', '--port N'],
  ['--version', version],
])('answers "%s" with "%s"', async (line, text) => {
  expect(await scratchApp({}).turnwire(line)).toEqual({ code: 0, output: expect.stringContaining(text) })
})
