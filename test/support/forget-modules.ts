// Runs before each file that shares its process with others. Our own modules start afresh, so no state passes from file
// to file; packages stay loaded, which is most of what a file costs to start.
import { vi } from 'vitest'

vi.useRealTimers()
vi.resetModules()
