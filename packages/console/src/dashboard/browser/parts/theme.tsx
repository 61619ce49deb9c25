import { useLayoutEffect, useState } from 'preact/hooks';
import { remembered } from '../remembered.ts';
import { Icon } from './icon.tsx';

const chosen = remembered('localStorage', 'beanery:theme');
const systemTheme = () => (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');

/** Follows the system until it is pressed, and again once it is pressed back. */
export function ThemeSwitch() {
  const [theme, setTheme] = useState(chosen.get() ?? 'system');
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  const toggle = () => {
    const next = (theme === 'system' ? systemTheme() : theme) === 'dark' ? 'light' : 'dark';
    chosen.set(next === systemTheme() ? 'system' : next);
    setTheme(chosen.get()!);
  };
  return (
    <button class="quiet" aria-label="Switch theme" title="Switch between light and dark" onClick={toggle}>
      <Icon name="theme" />
    </button>
  );
}
