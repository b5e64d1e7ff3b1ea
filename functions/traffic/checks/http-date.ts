const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const WEEKDAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)';
const LONG_WEEKDAY = '(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day';
const MONTH = `(?<month>${MONTHS.join('|')})`;
const TIME = '(?<hour>[01]\\d|2[0-3]):(?<minute>[0-5]\\d):(?<second>[0-5]\\d|60)';

/** The three forms of RFC 9110, section 5.6.7: the preferred one, that of RFC 850, and that of C's `asctime`. */
const FORMS = [
  `${WEEKDAY}, (?<day>\\d\\d) ${MONTH} (?<year>\\d{4}) ${TIME} GMT`,
  `${LONG_WEEKDAY}, (?<day>\\d\\d)-${MONTH}-(?<year>\\d\\d) ${TIME} GMT`,
  `${WEEKDAY} ${MONTH} (?<day>[ \\d]\\d) ${TIME} (?<year>\\d{4})`,
].map((form) => new RegExp(`^${form}$`));

/** Matches the comma that joins the values of a repeated header, and not the one after a weekday. */
const BETWEEN_DATES = /(?<=GMT|\d) ?, */;

/**
 * Parses a header's HTTP date to milliseconds since 1970, or returns undefined. For a repeated header, every value must
 * be a date, and the earliest is returned. `Date.parse` cannot do this: it accepts nearly anything, even 31 February.
 */
export function httpDate(value: string): number | undefined {
  const earliest = value.split(BETWEEN_DATES).reduce((least, text) => Math.min(least, timeOf(text)), Infinity);
  return Number.isNaN(earliest) ? undefined : earliest;
}

function timeOf(text: string): number {
  const parts = FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!parts) return Number.NaN;
  const { year = '', month = '', day, hour, minute, second } = parts;
  const century = year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900;
  const midnight = new Date(Date.UTC(century + Number(year), MONTHS.indexOf(month), Number(day)));
  if (midnight.getUTCDate() !== Number(day)) return Number.NaN;
  return midnight.getTime() + 1000 * (3600 * Number(hour) + 60 * Number(minute) + Number(second));
}
