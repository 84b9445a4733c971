import { memo, type NamedExoticComponent } from 'react'
import { ChromeContext } from '../../markdown/chrome/chrome-context.js'
import { GatedImage } from '../../markdown/chrome/gated-image.js'
import { withDefaultLabels } from '../../markdown/labels.js'
import { safeUrl } from '../../markdown/url-policy.js'
import { useSettings } from '../settings.js'

/** A `file` part that is an image, under the rules of Markdown's images. It may also bring its own bytes. */
export const ImagePart: NamedExoticComponent<{ url: string }> = memo(function ImagePart({ url }: { url: string }) {
  const { labels, markdown } = useSettings()
  // In an `img`, not even an SVG can run a script or make a request.
  const src = /^data:image\//i.test(url) ? url : safeUrl(url, 'src')
  if (!src) return null
  const chrome = {
    labels: withDefaultLabels(labels.markdown),
    allowedImageOrigins: markdown.allowedImageOrigins ?? [],
    Image: markdown.components?.img ?? 'img',
  }
  return (
    <div className="tw-file tw-markdown">
      <ChromeContext.Provider value={chrome}>
        <GatedImage src={src} alt={labels.image} />
      </ChromeContext.Provider>
    </div>
  )
})
