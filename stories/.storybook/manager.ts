import { addons } from 'storybook/manager-api'

// A chat needs the height. The controls are in the toolbar.
addons.setConfig({ layout: { showPanel: false } })
