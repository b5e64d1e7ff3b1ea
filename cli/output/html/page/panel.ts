import { button, element } from './dom.ts';

/** The side panel. On a narrow screen it covers the page, which then cannot take the focus. */
export class Panel {
  readonly element = element('aside', { hidden: '', tabindex: '-1', 'aria-label': 'Details' });
  readonly #narrow = matchMedia('(max-width: 800px)');
  #opener: HTMLElement | undefined;

  constructor() {
    this.#narrow.addEventListener('change', () => this.#coverPage());
  }

  open(opener: HTMLElement, content: readonly Node[]): void {
    this.close();
    this.#opener = opener;
    opener.setAttribute('aria-current', 'true');
    this.element.replaceChildren(
      button({ class: 'close' }, () => this.closeAndReturn(), 'Close'),
      ...content,
    );
    this.element.hidden = false;
    this.element.scrollTop = 0;
    this.element.focus();
    this.#coverPage();
    opener.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  close(): void {
    this.element.hidden = true;
    this.#coverPage();
    this.#opener?.removeAttribute('aria-current');
    this.#opener = undefined;
  }

  closeAndReturn(): void {
    const opener = this.#opener;
    this.close();
    opener?.focus();
  }

  #coverPage(): void {
    const isCovered = this.#narrow.matches && !this.element.hidden;
    for (const part of document.querySelectorAll<HTMLElement>('header, nav, .view')) part.inert = isCovered;
  }
}
