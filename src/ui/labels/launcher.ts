/** The strings of `ChatLauncher`. */
export interface LauncherLabels {
  openLauncher: string
  closeLauncher: string
  /** Names the edge by which the side panel is resized. */
  resizePanel: string
}

export const LAUNCHER_LABELS: LauncherLabels = {
  openLauncher: 'Open chat',
  closeLauncher: 'Close chat',
  resizePanel: 'Resize chat',
}
