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
export interface Reporting {
  readonly destinations: Destinations;
  /** The least severe level that fails the run, as an index into `SEVERITIES`. */
  readonly failSeverity: number;
  readonly displayOnlyFailures: boolean;
  readonly showDocumentationUrl: boolean;
  readonly showAll: boolean;
  readonly quiet: boolean;
  readonly verbose: boolean;
}

export function resolveReporting(options: ReportOptions): Reporting {
  return {
    destinations: destinationsOf(options, Object.keys(formats)),
    failSeverity: SEVERITIES.indexOf(options.failSeverity),
    displayOnlyFailures: options.displayOnlyFailures ?? false,
    showDocumentationUrl: options.showDocumentationUrl ?? false,
    showAll: options.all ?? false,
    quiet: options.quiet ?? false,
    verbose: options.verbose ?? false,
  };
}
