/** Every warning has one of these, and docs/warnings.md explains each. They never change. */
export const WARNING_CODES = [
  'all-xsd-moved',
  'ambiguous-union',
  'dropped-node',
  'empty-body-class',
  'extra-decimals',
  'large-schema',
  'late-parsing',
  'missing-plugin',
  'missing-success-type',
  'shared-root',
  'undeclared-envelope',
  'undeclared-subclass',
  'unknown-item-type',
  'unknown-json-limit',
  'unknown-option',
  'unknown-property-type',
  'unsupported-swagger',
  'untyped-body',
  'unusable-type',
  'wrong-type',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];
