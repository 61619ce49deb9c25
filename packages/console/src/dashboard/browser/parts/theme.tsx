import { remembered } from '../remembered.ts';
import { Icon } from './icon.tsx';

const chosen = remembered('localStorage', 'beanery:theme');
const systemTheme = () => (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');

export function applyTheme(): void {
  document.documentElement.dataset.theme = chosen.get() ?? 'system';
}

/** Follows the system until it is pressed, and again once it is pressed back. */
export function ThemeSwitch() {
  const toggle = () => {
    const theme = chosen.get() ?? 'system';
    const next = (theme === 'system' ? systemTheme() : theme) === 'dark' ? 'light' : 'dark';
    chosen.set(next === systemTheme() ? 'system' : next);
    applyTheme();
  };
  return (
    <button class="quiet" aria-label="Switch theme" title="Switch between light and dark" onClick={toggle}>
      <Icon name="theme" />
    </button>
  );
}
