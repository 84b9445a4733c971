import type { Live, Upload, Uploads } from '../client/index.js'
import { useLive } from './use-live.js'

const NONE: Live<readonly Upload[]> = { initial: [], getSnapshot: () => NONE.initial, subscribe: () => () => {} }

/** The files of `useChat().uploads`. It is apart from `useChat` so that an upload's progress renders no message. */
export function useUploads(uploads: Uploads | undefined): readonly Upload[] {
  return useLive(uploads ?? NONE)
}
