import type { BodyStandard } from './preset.ts';

/**
 * The sections that ASP.NET Core links to in `type` when a problem has no type of its own, as listed in its
 * ProblemDetailsDefaults.cs. Each defines a status. Older versions link to RFC 7231 and 7235, and newer ones to 9110.
 */
const ASP_NET_SECTIONS = {
  4918: '11.2',
  7231: '6.5.1 6.5.3 6.5.4 6.5.5 6.5.6 6.5.8 6.5.13 6.6.1',
  7235: '3.1',
  9110: `15.5.1 15.5.2 15.5.4 15.5.5 15.5.6 15.5.7 15.5.8 15.5.9 15.5.10 15.5.11 15.5.12 15.5.13 15.5.14 15.5.15 15.5.16
    15.5.17 15.5.18 15.5.20 15.5.22 15.6.1 15.6.2 15.6.3 15.6.4 15.6.5 15.6.6`,
};

const ASP_NET_TYPES = new Set(
  Object.entries(ASP_NET_SECTIONS).flatMap(([rfc, sections]) =>
    sections.split(/\s+/).map((section) => `https://tools.ietf.org/html/rfc${rfc}#section-${section}`),
  ),
);

/** Whether a code stands for an error that has none: the preset's `defaultCode`, or a synonym of `about:blank`. */
export function isDefaultCode(code: string | undefined, { defaultCode }: Pick<BodyStandard, 'defaultCode'>): boolean {
  if (code === undefined) return false;
  return code === defaultCode || (defaultCode === 'about:blank' && ASP_NET_TYPES.has(code));
}
