import { button, element } from './dom.ts';

/** The state of the history entry that stands for the panel while it covers the page. */
const COVERED = 'details';

/** The side panel. On a small screen it covers the page, which then cannot take the focus, and Back closes it. */
export class Panel {
  readonly element = element('aside', { hidden: '', tabindex: '-1', 'aria-label': 'Details' });
  readonly #small = matchMedia('(max-width: 800px), (max-height: 500px)');
  #opener: HTMLElement | undefined;
  /** True from our own call of `history.back()` until the browser has gone back. */
  #isGoingBack = false;

  constructor() {
    this.#small.addEventListener('change', () => this.#coverPage());
    window.addEventListener('popstate', () => {
      const isOurs = this.#isGoingBack;
      this.#isGoingBack = false;
      if (isOurs) this.#coverPage();
      else this.closeAndReturn();
    });
  }

  open(opener: HTMLElement, content: readonly Node[]): void {
    this.#opener?.removeAttribute('aria-current');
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
    const isCovered = this.#small.matches && !this.element.hidden;
    for (const part of document.querySelectorAll<HTMLElement>('header, nav, .view')) part.inert = isCovered;
    // The history has an entry for the panel only while it covers the page, so that Back never seems to do nothing.
    if (this.#isGoingBack || isCovered === (history.state === COVERED)) return;
    if (isCovered) history.pushState(COVERED, '');
    else {
      this.#isGoingBack = true;
      history.back();
    }
  }
}
