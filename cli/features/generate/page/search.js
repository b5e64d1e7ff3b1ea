// region header
// The public page's search and links. It is not minified, so that a new build tool cannot make a page stale.
// endregion
{
  // Servers commonly refuse an address of more than a few thousand characters.
  const LONGEST_QUERY = 1500;
  const input = document.querySelector('input');
  const status = document.querySelector('[role=status]');
  const clearButton = document.querySelector('button');

  const fold = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const withoutPunctuation = (text) => text.replace(/[^\p{L}\p{N}]+/gu, ' ');
  const withoutJsonEscapes = (text) =>
    text
      .replace(/\\+u([\da-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
      .replace(/\\+[nrt]/g, ' ')
      .replace(/\\+(?=["/])/g, '');
  const textsOf = (element, selector) => [...element.querySelectorAll(selector)].map((part) => fold(part.textContent));

  const entries = [...document.querySelectorAll('section')].flatMap((section) => {
    const [code] = textsOf(section, 'h2');
    return [...section.children].map((article) => {
      const [reason] = textsOf(article, 'h3');
      return {
        section,
        article,
        code,
        reason,
        statuses: textsOf(article, '.status + dd').flatMap((text) => text.split(', ')),
        text: [code, ...textsOf(article, 'h3, p, dd, .deprecated')].join(' '),
        // Each message is kept as the literal parts between its {values}.
        messages: textsOf(article, '.title, .message + dd').map((text) =>
          ` ${text} `.split(/\{[^\s{}]+\}/).map(withoutPunctuation),
        ),
      };
    });
  });
  const names = [...new Set(entries.map(({ code, reason }) => reason ?? code))].sort((a, b) => b.length - a.length);
  const labels = new Set(['status', 'http', 'error', 'code', 'reason', ...textsOf(document, 'dt.status')]);

  // Finds the entries that have every word. A label, as in "Status 429", need not be in the entry.
  const byWords = (query) => {
    const all = query.match(/[\p{L}\p{N}_]+(?:[./-]+[\p{L}\p{N}_]+)*/gu) ?? [query];
    const words = all.filter((word) => !labels.has(word));
    if (all.length > 1 && words.length === 1 && /^\d{3}$/.test(words[0]))
      return entries.filter(({ code, statuses }) => code === words[0] || statuses.includes(words[0]));
    return entries.filter(({ text }) => (words.length > 0 ? words : all).every((word) => text.includes(word)));
  };

  // Finds the entries with the longest title or message that the query contains, whatever its values are.
  const byMessage = (query, candidates) => {
    const text = withoutPunctuation(` ${query} `);
    const matchedLength = (parts) => {
      const literal = parts.join(' ').trim();
      // A single word, as in "Missing {name}", is too common to look for in the middle of a text.
      if (!literal.includes(' ') && (parts.length === 1 || !text.startsWith(parts[0]))) return 0;
      let from = 0;
      for (const part of parts.filter(Boolean)) {
        const index = text.indexOf(part, from);
        if (index < 0) return 0;
        from = index + part.length - 1;
      }
      return literal.length;
    };
    const lengths = candidates.map(({ messages }) => Math.max(0, ...messages.map(matchedLength)));
    const longest = lengths.reduce((a, b) => Math.max(a, b), 1);
    return candidates.filter((_, index) => lengths[index] === longest);
  };

  // A name such as "invalid" or "7" may be an ordinary word, so it is certain only after a label such as "code".
  const namesIn = (query) => {
    const certain = new Set();
    const possible = new Set();
    let rest = query;
    for (const name of names.filter((own) => query.includes(own))) {
      const escaped = name.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&');
      // The longest names come first and are removed, so that "card.expired" does not also find "card".
      rest = rest.replace(new RegExp(`(?<![\\p{L}\\p{N}_-])${escaped}(?![\\p{L}\\p{N}_-])`, 'gu'), (_, index) => {
        const hasLabel = /(?:code|reason|type|error)["']? ?[:=][ "']*$/.test(rest.slice(0, index).slice(-20));
        (hasLabel || !/^(?:\p{L}+|\d+)$/u.test(name) ? certain : possible).add(name);
        return ' ';
      });
    }
    return { certain, possible };
  };

  // Finds the named reasons. A code that is named without one finds the reason with that message, or else all of its own.
  const byNames = (query, named, alsoNamed) => {
    const isNamed = (name) => named.has(name) || alsoNamed.has(name);
    const exact = entries.filter(
      ({ code, reason }) => isNamed(code) && isNamed(reason) && (named.has(code) || named.has(reason)),
    );
    const reasons = [
      ...exact,
      ...entries.filter(({ reason }) => named.has(reason) && !exact.some((other) => other.reason === reason)),
    ];
    const codes = [...named].filter((name) => !reasons.some(({ code, reason }) => code === name || reason === name));
    return reasons.concat(
      codes.flatMap((name) => {
        const own = entries.filter(({ code }) => code === name);
        const withMessage = byMessage(query, own);
        return withMessage.length > 0 ? withMessage : own;
      }),
    );
  };

  const find = (text) => {
    const query = fold(withoutJsonEscapes(text));
    const { certain, possible } = namesIn(query);
    const named = byNames(query, certain, possible);
    const isBodyOrLog = /[{=]/.test(query);
    if (isBodyOrLog && named.length > 0) return named;
    const withWords = byWords(query);
    const withMessage = byMessage(query, entries);
    if (withWords.length > 0) return [...withWords, ...withMessage];
    return [named, withMessage].find((found) => found.length > 0) ?? byNames(query, possible, certain);
  };

  const search = () => {
    const text = input.value.trim();
    const found = new Set(text ? find(text) : entries);
    const sections = new Set([...found].map(({ section }) => section));
    for (const entry of entries) {
      if (entry.reason === undefined) entry.section.hidden = !sections.has(entry.section);
      else entry.article.hidden = !found.has(entry);
    }
    const summary = found.size > 0 ? `${status.dataset.label} ${found.size}` : status.dataset.none;
    status.textContent = text ? summary : '';
    clearButton.hidden = !text;
    return [...found];
  };

  const linkedEntry = () => {
    try {
      return document.getElementById(decodeURIComponent(location.hash.slice(1)))?.closest('article');
    } catch {
      return undefined;
    }
  };

  // Searches, and puts the search in the address. A text that is too long is replaced by the names that it found.
  const searchAndSave = (hash) => {
    const found = search();
    const fits = (text) => String(new URLSearchParams({ q: text })).length <= LONGEST_QUERY;
    const foundNames = found.map(({ code, reason = '' }) => `${code} ${reason}`.trim()).join(' ');
    const query = [input.value, foundNames].find(fits);
    const address = new URL(location.href);
    if (query) address.searchParams.set('q', query);
    else address.searchParams.delete('q');
    address.hash = hash;
    // A search that leaves a linked entry is a new step in the history, so that Back returns to the entry.
    history[hash === location.hash ? 'replaceState' : 'pushState'](null, '', address);
    highlight();
  };

  const clear = () => {
    input.value = '';
    searchAndSave(location.hash);
  };

  // The :target selector does not follow pushState, so a class takes its place.
  const highlight = () => {
    const linked = linkedEntry();
    document.querySelector('.linked')?.classList.remove('linked');
    linked?.classList.add('linked');
    history.scrollRestoration = linked ? 'manual' : 'auto';
  };

  const showAddress = () => {
    input.value = new URLSearchParams(location.search).get('q') ?? '';
    search();
    if (linkedEntry()?.closest('[hidden]')) clear();
    highlight();
    linkedEntry()?.scrollIntoView();
  };

  const focusSearch = () => {
    input.focus();
    input.select();
    input.scrollIntoView({ block: 'center' });
  };

  input.oninput = () => searchAndSave('');
  clearButton.onclick = () => {
    clear();
    focusSearch();
  };
  window.onpopstate = showAddress;
  window.onhashchange = showAddress;
  document.onkeydown = (event) => {
    if (event.key === 'Escape' && input.value && !event.isComposing) {
      if (event.target === clearButton) focusSearch();
      clear();
      if (document.activeElement !== input) linkedEntry()?.scrollIntoView();
    }
    if (event.key !== '/' || event.target === input || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    focusSearch();
  };
  document.body.classList.add('scripted');
  document.querySelector('[role=search]').hidden = false;
  showAddress();
}
