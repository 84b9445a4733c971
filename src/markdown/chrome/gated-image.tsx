import { type ComponentProps, type MouseEvent, type ReactElement, useContext, useRef, useState } from 'react'
import type { ExtraProps } from 'react-markdown'
import { hasAllowedOrigin, remoteUrl } from '../url-policy.js'
import { ChromeContext } from './chrome-context.js'

/**
 * Holds back a remote image until the reader asks for it. A model can be talked into writing the conversation into
 * an image's address, and the request alone would deliver it.
 */
export function GatedImage({ node, ...props }: ComponentProps<'img'> & ExtraProps): ReactElement {
  const { labels, allowedImageOrigins, Image } = useContext(ChromeContext)
  // Consent is for one address: the text may be replaced while this component stays mounted.
  const [requested, setRequested] = useState<string>()
  const wrapper = useRef<HTMLSpanElement>(null)

  const imageProps = typeof Image === 'string' ? props : { ...props, node }
  const remote = typeof props.src === 'string' ? remoteUrl(props.src) : undefined
  if (!remote) return <Image {...imageProps} />

  const load = (event: MouseEvent): void => {
    // The image may be inside a link.
    event.preventDefault()
    // The button is about to go, and would take the keyboard's place in the page with it.
    wrapper.current?.focus({ preventScroll: true })
    setRequested(remote.href)
  }

  return (
    <span ref={wrapper} className="tw-image" tabIndex={-1} data-tw-wrap="">
      {requested === remote.href || hasAllowedOrigin(remote, allowedImageOrigins) ? (
        <Image {...imageProps} src={remote.href} referrerPolicy="no-referrer" />
      ) : (
        <>
          {/* Without a source it requests nothing, and the document keeps the structure that the text describes. */}
          <img alt={props.alt} hidden />
          <button type="button" className="tw-image-load" title={remote.href} data-tw-chrome="" onClick={load}>
            <span className="tw-image-action">{labels.loadImage}</span> {props.alt && <bdi>{props.alt}</bdi>}{' '}
            <bdi className="tw-image-host">{remote.host}</bdi>
          </button>
        </>
      )}
    </span>
  )
}
