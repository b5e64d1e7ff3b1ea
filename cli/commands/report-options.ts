import { SEVERITIES, type SeverityName } from '../engine/finding.ts';
import { type Destinations, destinationsOf, type OutputOptions } from '../output/destinations.ts';
import { formats } from '../output/formats/index.ts';

/** The flags of `lint`, `review` and `traffic` that say how findings are reported. */
export interface ReportOptions extends OutputOptions {
  readonly failSeverity: SeverityName;
  readonly displayOnlyFailures?: boolean;
  readonly showDocumentationUrl?: boolean;
  readonly all?: boolean;
  readonly quiet?: boolean;
  readonly verbose?: boolean;
}

/** Which findings fail a run, which are shown, and where the report goes. */
export interface Reporting extends Omit<ReportOptions, 'failSeverity'> {
  readonly destinations: Destinations;
  /** The least severe level that fails the run, as an index into `SEVERITIES`. */
  readonly failSeverity: number;
}

export function resolveReporting(options: ReportOptions): Reporting {
  return {
    ...options,
    destinations: destinationsOf(options, Object.keys(formats)),
    failSeverity: SEVERITIES.indexOf(options.failSeverity),
  };
}
