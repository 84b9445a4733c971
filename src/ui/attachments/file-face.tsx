import type { ReactElement, ReactNode } from 'react'
import { type Attachment, formatBytes } from '../../schema/files.js'
import { useSettings } from '../settings.js'
import { Thumbnail } from './thumbnail.js'

interface FileFaceProps {
  filename: string
  size: number
  image?: Attachment | Blob
  /** Follows the size. */
  children?: ReactNode
}

/** The inside of a file's chip. */
export function FileFace({ filename, size, image, children }: FileFaceProps): ReactElement {
  const { locale } = useSettings()
  return (
    <>
      <Thumbnail image={image} />
      <span className="tw-chip-text">
        <bdi className="tw-chip-name">{filename}</bdi>
        <span className="tw-chip-detail">
          <bdi>{formatBytes(size, { locale })}</bdi>
          {children && <span aria-hidden="true">·</span>}
          {children}
        </span>
      </span>
    </>
  )
}
