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

const NAMES_SHOWN = 3;

/** Renders the first few names as a list, and the rest as a count that expands. */
export function names(list: readonly string[]): HTMLElement {
  const items = (part: readonly string[]) => element('ul', {}, ...part.map((name) => element('li', {}, name)));
  const rest = list.slice(NAMES_SHOWN);
  return element(
    'div',
    { class: 'names' },
    items(list.slice(0, NAMES_SHOWN)),
    rest.length > 0 && disclosure(`and ${rest.length} more`, () => [items(rest)]),
  );
}

/** Renders `summary`, and its content only once it is expanded. */
export function disclosure(summary: string, content: () => Node[]): HTMLElement {
  const details = element('details', {}, element('summary', {}, summary));
  details.addEventListener('toggle', () => details.append(...content()), { once: true });
  return details;
}

export function button(
  attributes: Record<string, string>,
  press: (button: HTMLElement) => void,
  ...children: Child[]
): HTMLElement {
  const made = element('button', { type: 'button', ...attributes }, ...children);
  made.addEventListener('click', () => press(made));
  return made;
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}
