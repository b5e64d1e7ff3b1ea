// region header
// The public page's search. It shows the entries that have every word of the query, ignoring case and accents. A reason
// also matches by its code. It is not minified, so that a new build tool cannot make a page stale.
// endregion
{
  const fold = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const input = document.querySelector('input');
  const status = document.querySelector('[role=status]');
  const sections = [...document.querySelectorAll('section')].map((section) => ({
    section,
    entries: [...section.children].map((article) => {
      const parts = [section.querySelector('h2'), ...article.querySelectorAll('h3, p, dd, .deprecated')];
      return { article, text: fold(parts.map((part) => part.textContent).join(' ')) };
    }),
  }));
  const search = () => {
    const words = fold(input.value).split(/\s+/).filter(Boolean);
    let count = 0;
    for (const { section, entries } of sections) {
      const found = entries.filter(({ text }) => words.every((word) => text.includes(word)));
      for (const { article } of entries.slice(1)) article.hidden = true;
      for (const { article } of found) article.hidden = false;
      section.hidden = found.length === 0;
      count += found.length;
    }
    // biome-ignore lint/style/useTemplate: A change would make every generated page stale.
    status.textContent = words.length > 0 ? status.dataset.label + ' ' + count : '';
  };
  const clear = () => {
    input.value = '';
    search();
  };
  const reveal = (hash) => {
    const target = document.getElementById(hash.slice(1));
    if (!target?.closest('[hidden]')) return;
    clear();
    target.scrollIntoView();
  };
  input.oninput = search;
  window.onhashchange = () => reveal(location.hash);
  document.onclick = ({ target }) => reveal(target.closest('a[href^="#"]')?.hash ?? '');
  document.onkeydown = (event) => {
    if (event.key === 'Escape') clear();
    if (event.key !== '/' || event.target === input || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.select();
    input.focus();
  };
  document.querySelector('[role=search]').hidden = false;
}
