import { findProgram } from './processes/find-program.ts';

/** The browser for the dashboard's tests, or undefined where none is on PATH. */
export const chromiumPath = findProgram('chromium', 'chromium-browser', 'google-chrome', 'chrome');
