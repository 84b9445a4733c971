import type { StorybookConfig } from '@storybook/react-vite'
import react from '@vitejs/plugin-react'
import { mergeConfig } from 'vite'
import { SOURCE_ALIASES, woff2Only } from '../../scripts/vite-parts.js'

const config: StorybookConfig = {
  framework: '@storybook/react-vite',
  stories: ['../*.stories.tsx'],
  core: { disableTelemetry: true, disableWhatsNewNotifications: true },
  features: { backgrounds: false, sidebarOnboardingChecklist: false },
  typescript: { reactDocgen: false },
  viteFinal: (base) =>
    mergeConfig(base, {
      plugins: [react(), woff2Only()],
      resolve: { alias: SOURCE_ALIASES },
      build: { chunkSizeWarningLimit: 2000, reportCompressedSize: false },
    }),
}

export default config
