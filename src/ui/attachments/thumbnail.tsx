import { type ReactElement, useEffect, useRef, useState } from 'react'
import { useFileUrl } from '../../react/use-file-url.js'
import type { Attachment } from '../../schema/files.js'
import { Icon } from '../icon.js'

/** An image that is fetched once it comes into view. An icon stands for any other file, and for a broken image. */
export function Thumbnail({ image }: { image: Attachment | Blob | undefined }): ReactElement {
  const box = useRef<HTMLSpanElement>(null)
  const [seen, setSeen] = useState(false)
  const [broken, setBroken] = useState<string>()
  const { url } = useFileUrl(seen ? image : undefined)

  useEffect(() => {
    if (!image || seen || !box.current || typeof IntersectionObserver !== 'function') return
    const observer = new IntersectionObserver((entries) => setSeen(entries.some((entry) => entry.isIntersecting)))
    observer.observe(box.current)
    return () => observer.disconnect()
  }, [image, seen])

  return (
    <span ref={box} className="tw-thumbnail">
      {url && url !== broken ? (
        <img className="tw-thumbnail-image" src={url} alt="" draggable={false} onError={() => setBroken(url)} />
      ) : (
        <Icon name="file" />
      )}
    </span>
  )
}
