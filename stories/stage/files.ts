// Files to attach, made in the page.
import { userEvent } from 'storybook/test'
import { shown } from './steps.js'

export const notes = (): File =>
  new File(['# Launch notes\n\nThe pricing page is late.\nThe docs are done.\n'], 'launch-notes.md')

/** As Excel saves it on Windows: one byte for each letter. */
export const legacyTable = (): File =>
  new File([Uint8Array.from('Café;Größe\nCrème brûlée;3\n', (letter) => letter.charCodeAt(0))], 'menu.csv')

export const report = (bytes = 48_000): File =>
  new File(['%PDF-1.4\n'.padEnd(bytes)], 'Quarterly report for the board, final version.pdf')

export async function chart(): Promise<File> {
  const canvas = new OffscreenCanvas(480, 320)
  const pen = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D
  pen.fillStyle = '#e8edff'
  pen.fillRect(0, 0, 480, 320)
  pen.fillStyle = '#3453d1'
  for (const [index, height] of [90, 140, 120, 200, 250].entries()) pen.fillRect(50 + index * 80, 290, 60, -height)
  return new File([await canvas.convertToBlob()], 'sales.png', { type: 'image/png' })
}

export async function attach(...files: File[]): Promise<void> {
  await userEvent.upload(await shown('input[type=file]'), files, { applyAccept: false })
}
