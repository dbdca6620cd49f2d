// From version 12.2 on, Swagger documents these classes of Temporal as strings, and gives them no
// component. We rely on its choice of formats for a route whose whole body is one of them.

const FORMATS = {
  Instant: 'date-time',
  PlainDate: 'date',
  Duration: 'duration',
  ZonedDateTime: undefined,
  PlainDateTime: undefined,
  PlainTime: undefined,
  PlainYearMonth: undefined,
  PlainMonthDay: undefined,
};

/** Node can be built without it. */
const { Temporal } = globalThis as { Temporal?: Record<string, unknown> };

/** By class. */
export const TEMPORAL_SCHEMAS: ReadonlyMap<unknown, { type: 'string'; format?: string }> = new Map(
  Object.entries(FORMATS).flatMap(([name, format]) =>
    Temporal ? [[Temporal[name], { type: 'string', ...(format && { format }) }]] : [],
  ),
);
