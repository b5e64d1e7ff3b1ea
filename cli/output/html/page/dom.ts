type Child = Node | string | false | undefined;

/** Strings become text nodes, so nothing from a contract is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) if (child) made.append(child);
  return made;
}

export function headRow(...titles: string[]): HTMLElement {
  return element('thead', {}, element('tr', {}, ...titles.map((title) => element('th', { scope: 'col' }, title))));
}

export function nothing(text: string): HTMLElement {
  return element('p', { class: 'nothing' }, text);
}

const PAGE = 150;

/**
 * Appends items to `parent` one page at a time. The next page is added when the returned button is pressed or scrolls
 * into view.
 */
export function paged<T>(
  parent: HTMLElement,
  items: readonly T[],
  render: (item: T, index: number) => Node | Node[],
): HTMLButtonElement {
  const button = element('button', { class: 'more', type: 'button' });
  let next = 0;
  const more = () => {
    for (const end = Math.min(items.length, next + PAGE); next < end; next++)
      parent.append(...[render(items[next] as T, next)].flat());
    button.textContent = `Show more (${items.length - next} left)`;
    button.hidden = next === items.length;
  };
  more();
  button.addEventListener('click', more);
  if (!button.hidden) new IntersectionObserver(([entry]) => entry?.isIntersecting && more()).observe(button);
  return button;
}

/** Renders up to three names as a list, and more as a count that expands to the list. */
export function names(list: readonly string[], noun: string): HTMLElement {
  const items = () => element('ul', { class: 'names' }, ...list.map((name) => element('li', {}, name)));
  if (list.length <= 3) return items();
  const details = element('details', {}, element('summary', {}, `${list.length} ${noun}`));
  details.addEventListener('toggle', () => details.append(items()), { once: true });
  return details;
}
