import type { ReactElement } from 'react'
import { Icon, type IconName } from '../icon.js'

/** A quiet line about a message. */
export function Note({ icon, text }: { icon?: IconName; text: string }): ReactElement {
  return (
    <p className="tw-note">
      {icon && <Icon name={icon} />}
      {text}
    </p>
  )
}
