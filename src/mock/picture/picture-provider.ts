import type { ImageCreateContext, ImageFetchContext, ImageJob } from '../../gateway/jobs/image-job.js'
import { buildImageMessage } from '../../gateway/provider/messages.js'
import type { AIModel } from '../../gateway/provider/model.js'
import { Provider } from '../../gateway/provider/provider.js'
import { refusal } from '../../schema/errors.js'
import { newId } from '../../schema/ids.js'
import { drawPicture } from './draw-picture.js'

export const PICTURE_MODEL = 'mock-image'

const MICROCREDITS_EACH = 40_000
const MOST_PICTURES = 4
const WIDEST = 3
const QUEUED_MS = 300
const RUNNING_MS = 700

/** An upstream that takes a second over a picture. All that it knows is in the job, so any process can finish one. */
class PictureProvider extends Provider {
  override image_create({ input }: ImageCreateContext): ImageJob {
    aspectOf(input.ratio)
    if ((input.count ?? 1) > MOST_PICTURES)
      throw refusal('invalid_request', `"count" can be at most ${MOST_PICTURES} for ${PICTURE_MODEL}.`)
    return { job_id: newId(), status: 'queued', poll_after_ms: QUEUED_MS }
  }

  override image_fetch(ctx: ImageFetchContext): ImageJob {
    const { job_id, prompt, ratio, count = 1 } = ctx.input
    if (!ctx.locals.ai_image_job.state?.started)
      return { job_id, status: 'running', message: 'Drawing', poll_after_ms: RUNNING_MS, metadata: { started: true } }
    const pictures = Array.from({ length: count }, (_, variation) => ({
      url: `data:image/svg+xml;base64,${btoa(drawPicture(prompt, { aspect: aspectOf(ratio), variation }))}`,
      media_type: 'image/svg+xml',
    }))
    return { job_id, status: 'succeeded', result: buildImageMessage(ctx, pictures) }
  }
}

function aspectOf(ratio = '3:2'): number {
  const [, width, height] = /^([\d.]+):([\d.]+)$/.exec(ratio) ?? []
  const aspect = Number(width) / Number(height)
  if (aspect >= 1 / WIDEST && aspect <= WIDEST) return aspect
  throw refusal('invalid_request', `"ratio" must be like 16:9, and from 1:${WIDEST} to ${WIDEST}:1.`)
}

/** The mock's image model. */
export function pictureModel(): AIModel {
  const priceOf = ({ input }: { input: Record<string, unknown> }): number =>
    MICROCREDITS_EACH * Number(input.count ?? 1)
  return new PictureProvider({ id: 'mock-pictures' }).model({
    id: PICTURE_MODEL,
    name: 'Mock pictures',
    description: 'Draws a simple landscape from the words and colours of a prompt.',
    default: true,
    reserve: priceOf,
    bill: (ctx) => ({ amount_microcredits: priceOf(ctx) }),
  })
}
