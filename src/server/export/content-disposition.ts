/** At four bytes each, this stays under the 255 that file systems allow. */
const NAME_LENGTH = 60
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/i

/** Names a download after a title. Only letters and digits are kept, so it can be no path, header or other extension. */
export function contentDisposition(title: string, extension: string): string {
  const plain = title.normalize('NFKD').replace(/[^ -~]/g, '')
  const name = encodeURIComponent(nameOf(title))
  return `attachment; filename="${nameOf(plain)}.${extension}"; filename*=UTF-8''${name}.${extension}`
}

function nameOf(title: string): string {
  const words = title.match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? []
  const name = [...words.join('-')].slice(0, NAME_LENGTH).join('').replace(/-$/, '')
  return WINDOWS_DEVICE.test(name) ? `${name}-chat` : name || 'chat'
}
