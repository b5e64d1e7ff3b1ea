import axe from 'axe-core';

/**
 * Runs axe-core on a Puppeteer page as it is now, and returns one line for each element that violates a rule.
 * The script goes in through the browser's debugging protocol, since our pages' content security policy refuses a script tag.
 */
export async function axeViolations(page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(`${axe.source}; undefined`);
  return page.evaluate(async () => {
    const { violations } = await window.axe.run({ preload: false, resultTypes: ['violations'] });
    return violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`),
    );
  });
}
