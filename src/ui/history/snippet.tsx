import type { ReactElement } from 'react'
import type { SearchHit } from '../../react/index.js'

export function Snippet({ pieces }: { pieces: SearchHit['snippet'] }): ReactElement {
  return (
    <>
      {pieces.map(({ text, marked }, at) =>
        marked ? (
          // biome-ignore lint/suspicious/noArrayIndexKey: the pieces have no identity but their place
          <mark key={at} className="tw-match">
            {text}
          </mark>
        ) : (
          text
        ),
      )}
    </>
  )
}
