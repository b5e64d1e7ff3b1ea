import { expect } from 'vitest';
import { parse } from 'yaml';
import { runJob } from '../../cli/engine/run.ts';
import { fixAll } from '../../cli/features/fix/fix.ts';
import { planSafeFixes } from '../../cli/features/fix/plan.ts';
import { jobFor } from './engines.js';

/**
 * Fixes files in memory, and proves what holds for every fix: no edit is dropped, another parser reads the result, no
 * reference breaks, and a second run changes nothing. `contracts` names the roots, if the first file is not the only one.
 */
export async function fixInMemory(files, { unsafe = true, contracts, ...options } = {}) {
  const once = async (input) => {
    const job = jobFor({ files: input }, options);
    job.planner = planSafeFixes;
    if (contracts) job.targets = contracts.map((name) => ({ file: `/work/${name}`, named: true }));
    const first = await runJob(job);
    return { first, ...(await fixAll(job, first, { unsafe })), job };
  };
  const { first, run, after, uneditableFiles, job } = await once(files);
  const textOf = (name) => String(after.get(`/work/${name}`) ?? job.workspace(`/work/${name}`));
  const texts = Object.fromEntries(Object.keys(files).map((name) => [name, textOf(name)]));
  const rules = run.findings.map(({ code }) => code.replace('guardia-', ''));
  expect([...uneditableFiles]).toEqual([]);
  expect(rules.filter((rule) => rule === 'parser' || rule === 'invalid-ref')).toEqual([]);
  const second = await once(texts);
  expect([...second.after.keys()]).toEqual([]);
  expect(second.first.findings.length).toBe(rules.length);
  const data = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, parse(text, { merge: true })]));
  return {
    found: first.findings,
    rules,
    texts,
    data,
    changed: [...after.keys()].map((file) => file.slice('/work/'.length)),
  };
}
