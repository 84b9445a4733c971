import type { Preview } from '@storybook/react-vite'
import { configure } from 'storybook/test'
import 'turnwire/styles.css'
import { PACES } from '../stage/backend.js'
import { Stage } from '../stage/stage.js'
import '../stage/stage.css'

// A story waits for whole answers, at the slowest pace too.
configure({ asyncUtilTimeout: 30_000 })

const width = (name: string, pixels: number): object => ({ name, styles: { width: `${pixels}px`, height: '100%' } })

const preview: Preview = {
  globalTypes: {
    theme: { toolbar: { title: 'Theme', icon: 'mirror', items: ['auto', 'light', 'dark'], dynamicTitle: true } },
    direction: { toolbar: { title: 'Direction', icon: 'transfer', items: ['ltr', 'rtl'], dynamicTitle: true } },
    pace: { toolbar: { title: 'Stream pace', icon: 'timer', items: Object.keys(PACES), dynamicTitle: true } },
  },
  initialGlobals: { theme: 'auto', direction: 'ltr', pace: 'fast' },
  parameters: {
    layout: 'fullscreen',
    options: { storySort: { order: ['ChatPanel', 'Messages', 'Tools', 'Composer', 'AssistantPage', '*', 'Parts'] } },
    viewport: {
      options: {
        narrowest: width('Narrowest', 320),
        sidebar: width('Sidebar', 420),
        tablet: width('Tablet', 768),
        desktop: width('Desktop', 1280),
      },
    },
  },
  decorators: [
    (Story, { id, args, globals: { theme, direction, pace }, parameters }) => (
      <Stage key={id} scene={parameters.scene} theme={theme} direction={direction} pace={pace}>
        {(seeded) => <Story args={{ theme, ...seeded, ...args }} />}
      </Stage>
    ),
  ],
}

export default preview
