import { type ReactElement, useId } from 'react'
import { Icon } from '../icon.js'
import { useSettings } from '../settings.js'

/** Each with a sample of its letters, which needs no translation. */
const ENCODINGS: Record<string, string> = {
  'utf-8': 'Unicode',
  'utf-16le': 'Unicode',
  'utf-16be': 'Unicode',
  'windows-1252': 'é ü ñ',
  'iso-8859-15': 'é ü ñ',
  macintosh: 'é ü ñ',
  'windows-1250': 'č ł ő',
  'iso-8859-2': 'č ł ő',
  'windows-1257': 'ā ė ų',
  'windows-1254': 'Türkçe',
  'windows-1258': 'Tiếng Việt',
  'windows-1251': 'Кириллица',
  'koi8-r': 'Кириллица',
  'koi8-u': 'Кирилиця',
  ibm866: 'Кириллица',
  'windows-1253': 'Ελληνικά',
  'windows-1255': 'עברית',
  'windows-1256': 'العربية',
  'windows-874': 'ไทย',
  shift_jis: '日本語',
  'euc-jp': '日本語',
  gb18030: '简体中文',
  big5: '繁體中文',
  'euc-kr': '한국어',
}

export function EncodingPicker({
  value,
  onChange,
}: {
  value: string
  onChange: (encoding: string) => void
}): ReactElement {
  const { labels } = useSettings()
  const hintId = useId()
  return (
    <>
      <p id={hintId} className="tw-encoding-hint">
        {labels.encodingGuessed}
      </p>
      <div className="tw-encoding-field">
        <select
          className="tw-encoding"
          aria-label={labels.encoding}
          aria-describedby={hintId}
          value={value}
          onChange={(event) => onChange(event.target.value)}
        >
          {Object.entries({ ...ENCODINGS, [value]: ENCODINGS[value] }).map(([name, sample]) => (
            <option key={name} className="tw-option" value={name}>
              {sample ? `${name} (${sample})` : name}
            </option>
          ))}
        </select>
        <Icon name="chevron" />
      </div>
    </>
  )
}
