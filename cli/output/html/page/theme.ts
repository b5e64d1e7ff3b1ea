import { button } from './dom.ts';

const STORAGE_KEY = 'guardia-oas-lint-theme';

/** Returns the button that switches the theme. The report follows the system's theme until the reader chooses one. */
export function themeButton(): HTMLElement {
  const system = matchMedia('(prefers-color-scheme: dark)');
  let chosen = withStorage((storage) => storage.getItem(STORAGE_KEY));
  const isDark = () => (chosen ? chosen === 'dark' : system.matches);
  const show = () => {
    document.documentElement.dataset.theme = isDark() ? 'dark' : 'light';
    made.textContent = isDark() ? 'Light theme' : 'Dark theme';
  };
  const made = button({}, () => {
    const theme = isDark() ? 'light' : 'dark';
    chosen = theme;
    withStorage((storage) => storage.setItem(STORAGE_KEY, theme));
    show();
  });
  system.addEventListener('change', show);
  show();
  return made;
}

/** A browser may refuse storage, as it does in a sandboxed frame. The theme then lasts until the page is closed or reloaded. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
