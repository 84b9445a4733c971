import type { ReactElement } from 'react'
import { ToolCall, type ToolCallProps } from 'turnwire'
import './clock-card.css'

export interface ClockTool {
  input: { timeZone: string }
  output: { timeZone: string; time: string }
}

/** A tool renderer: the standard row, and once the call is done, a clock face. */
export function ClockCard(call: ToolCallProps<ClockTool['input'], ClockTool['output']>): ReactElement {
  return (
    <>
      <ToolCall {...call} />
      {call.status === 'done' && <ClockFace {...call.output} />}
    </>
  )
}

function ClockFace({ timeZone, time }: ClockTool['output']): ReactElement | null {
  const [digits, hours, minutes] = /(\d\d):(\d\d)$/.exec(time) ?? []
  if (!digits) return null
  const turns = Number(hours) + Number(minutes) / 60
  return (
    <div className="clock-card">
      <svg viewBox="-20 -20 40 40" width="44" height="44" aria-hidden="true">
        <circle r="18" />
        <path d="M0 0v-9" transform={`rotate(${turns * 30})`} />
        <path d="M0 0v-13" transform={`rotate(${turns * 360})`} />
      </svg>
      <strong>{digits}</strong>
      <span>{timeZone.split('/').at(-1)?.replaceAll('_', ' ')}</span>
    </div>
  )
}
