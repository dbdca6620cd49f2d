/** The major version of Nest that this vitest project runs on: 11 or 12. */
export const NEST_MAJOR = Number(process.env.NEST_MAJOR);
