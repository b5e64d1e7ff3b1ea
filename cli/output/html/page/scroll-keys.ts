const LINE_HEIGHT = 40;
/** Less than a full page, so that the row under the table's heading is not skipped. */
const PAGE_SHARE = 0.85;

/**
 * On a wide screen only the view scrolls, and a browser sends scrolling keys only to what has the focus. This passes them
 * on to the view while the focus is in the tabs, in the filters or nowhere.
 */
export function forwardScrollKeys(view: HTMLElement): void {
  document.addEventListener('keydown', (event) => {
    const target = event.target as HTMLElement;
    if (event.altKey || event.ctrlKey || event.metaKey || target.closest('main, select')) return;
    if (getComputedStyle(view).overflowY === 'visible') return;
    const page = view.clientHeight * PAGE_SHARE;
    const distances: Record<string, number> = {
      PageDown: page,
      PageUp: -page,
      ...(!target.matches('input') && {
        ArrowDown: LINE_HEIGHT,
        ArrowUp: -LINE_HEIGHT,
        End: view.scrollHeight,
        Home: -view.scrollHeight,
      }),
      ...(!target.matches('input, button') && { ' ': event.shiftKey ? -page : page }),
    };
    const distance = distances[event.key];
    if (distance === undefined) return;
    event.preventDefault();
    view.scrollBy(0, distance);
  });
}
