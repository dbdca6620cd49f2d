// The patterns for dates, times and durations in ISO 8601 and XML Schema. A string is a piece of a
// pattern, with no anchors. The `SENT_` ones check what others send, so they err towards accepting.
// The `STRICT_` ones check values that we choose, so they match only what every validator accepts.
// Some pieces are printed in imported classes and published XSDs, so their spelling matters too.

export const YEAR: string = '\\d{4}';
export const MONTH: string = '(0[1-9]|1[0-2])';
export const DAY: string = '(0[1-9]|[12]\\d|3[01])';
export const HOUR: string = '([01]\\d|2[0-3])';
export const MINUTE: string = '[0-5]\\d';
export const SECOND: string = '[0-5]\\d';
const FRACTION = '(\\.\\d+)?';
/** XML Schema allows offsets up to 14:00. This stops at 13:59. */
const OFFSET_BELOW_14 = `[+-](0\\d|1[0-3]):${MINUTE}`;

export const SENT_YEAR: string = '-?\\d{4,}';
export const SENT_DATE: string = `${SENT_YEAR}-${MONTH}-${DAY}`;
/** XML Schema allows 24:00:00 for the end of a day. */
export const SENT_TIME: string = `([01]\\d|2[0-4]):${MINUTE}:${SECOND}${FRACTION}`;
/** It allows a leap second, as RFC 3339 does, and the hour 24 only as the end of a day. */
export const SENT_TIME_OF_DAY: string = `(${HOUR}:${MINUTE}:(${SECOND}|60)${FRACTION}|24:00:00(\\.0+)?)`;
/** It may be absent. */
export const SENT_CLOCK_ZONE: string = `(Z|[+-]${HOUR}:${MINUTE})?`;
/** It may be absent. */
export const SENT_ZONE: string = '(Z|[+-]\\d\\d:\\d\\d)?';
export const SENT_DURATION: string =
  '-?P(?!$)(\\d+Y)?(\\d+M)?(\\d+D)?(T(?!$)(\\d+H)?(\\d+M)?([\\d.]+S)?)?';

/** XML Schema 1.0 has no year 0. */
export const STRICT_YEAR: string = `(?!0000)${YEAR}`;
export const STRICT_TIME: string = `${HOUR}:${MINUTE}:${SECOND}${FRACTION}`;
/** It may be absent. */
export const STRICT_ZONE: string = `(Z|${OFFSET_BELOW_14}|[+-]14:00)?`;
/** Captures the sign, and then each count from years to seconds. */
export const STRICT_DURATION: RegExp =
  /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** What `Date.toJSON` gives. Captures the date. */
export const UTC_TIMESTAMP: RegExp = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d:\d\d\.\d{3}Z$/;

/** Text in a sample document that is taken for a date. */
export const INFERRED_DATE: RegExp = /^[1-9]\d{3}-\d\d-\d\d$/;
/** What follows such a date, if the text is taken for a date and time. It must have a zone. */
export const INFERRED_TIME: RegExp = new RegExp(
  `^T${HOUR}:${MINUTE}:${SECOND}(\\.\\d{1,9})?(Z|${OFFSET_BELOW_14})$`,
);

/** A value that a `dateFormat` can write. Captures each field from year to second, the fraction and the zone. */
export const ISO_DATE_TIME: RegExp =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(Z|[+-]\d\d(?::?\d\d)?)?$/i;
