// The script and style of the public HTML page. They are not bundled, so that a new build tool cannot make a page stale.

/** Shows the entries that have every word of the query, ignoring case and accents. A reason also matches by its code. */
export const SCRIPT = String.raw`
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
`;

export const STYLE = `
:root { color-scheme: light dark; --page: #fff; --text: #1b2230; --muted: #5b6575; --rule: #d9dde4; --link: #1f5fd6; --warn: #a8400a; --mark: #eef4ff; }
@media (prefers-color-scheme: dark) {
  :root { --page: #12161d; --text: #e4e8ef; --muted: #9aa5b5; --rule: #2e3744; --link: #7db0ff; --warn: #ffd166; --mark: #1b2638; }
}
* { box-sizing: border-box; }
body { max-width: 52rem; margin: 0 auto; padding: 1rem; background: var(--page); color: var(--text); font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
code { font: 0.92em ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
a { color: var(--link); }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
label { font-weight: 600; }
input { display: block; width: 100%; margin-top: 0.4rem; padding: 0.6rem; border: 1px solid var(--muted); border-radius: 6px; font: 1rem system-ui, sans-serif; }
[role=status] { min-height: 1.5em; color: var(--muted); }
section { padding: 0.5rem 0; border-top: 1px solid var(--rule); }
article { padding: 0.5rem; }
article + article { margin: 0.5rem 0 0.5rem 0.5rem; padding-left: 0.75rem; border-left: 3px solid var(--rule); }
article:target, article:has(> :target) { background: var(--mark); }
article > span { display: block; scroll-margin-top: 0.5rem; }
h2, h3 { margin: 0; font-size: 1.25rem; }
h3 { font-size: 1.05rem; }
h2 code, h3 code { font-weight: 700; }
h2 a, h3 a { color: inherit; text-decoration: none; }
h2 a:hover, h3 a:hover { text-decoration: underline; }
p, dl { margin: 0.5rem 0; }
dl { display: grid; grid-template-columns: 11rem minmax(0, 1fr); gap: 0.25rem 1rem; }
dt { color: var(--muted); }
dt.deprecated { color: var(--warn); font-weight: 700; }
dd { margin: 0; }
ul { margin: 0; padding-left: 1.1rem; }
@media (max-width: 36rem) {
  dl { display: block; }
  dt { margin-top: 0.4rem; font-size: 0.875rem; }
}
@media print { [role=search] { display: none; } }
`;
