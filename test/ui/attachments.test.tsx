import { fireEvent, screen } from '@testing-library/react'
import { ChatPanel } from 'turnwire'
import { expect, it } from 'vitest'
import { field, show, startApi } from './mock-api.js'

const FILE = new File(['text'], 'a.txt')

/** Tells whether the panel took the paste for itself. */
const paste = (texts = {}) =>
  !fireEvent.paste(field(), { clipboardData: { files: [FILE], getData: (type) => texts[type] ?? '' } })

it('attaches a pasted file, but not the picture that comes with copied text', async () => {
  startApi()
  show(<ChatPanel />)
  expect(paste({ 'text/plain': 'A1', 'text/html': '<td>A1</td>' })).toBe(false)
  expect(paste()).toBe(true)
  await screen.findByText('Attached a.txt')
  expect(screen.getAllByRole('listitem')).toHaveLength(1)
})

it('takes no files when the feature is off', () => {
  startApi()
  show(<ChatPanel features={{ attachments: false }} />)
  expect(screen.queryByRole('button', { name: 'Attach files' })).toBeNull()
  expect(paste()).toBe(false)
})
