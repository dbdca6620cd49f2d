// `npm run docs` makes the tables of docs/warnings.md from the comments on these codes. Each has two
// paragraphs: what happened, and what to do. A code never changes.

const START_UP_CODES = [
  /**
   * A route's own XSD is already named `all.xsd`.
   *
   * Use the URL in the message for the XSD of the whole API.
   */
  'all-xsd-moved',
  /**
   * Two members of a union can hold the same data.
   *
   * Give the union a `discriminator`.
   */
  'ambiguous-union',
  /**
   * The class of a body declares no property.
   *
   * Add `@ApiProperty()`, or use the [CLI plugin](cli-plugin.md). Import `PartialType` from `@nestjs/swagger`.
   */
  'empty-body-class',
  /**
   * A route's `xsd` refuses the XML example of that route.
   *
   * Check the file, and the names, namespace and order in the class. If the class is right, give
   * the property or the route an `example`.
   */
  'invalid-example',
  /**
   * A schema is so large that the Swagger page may hang.
   *
   * Add [`swaggerUiPlugin`](reference.md#swaggeruiplugin), and then ignore this code.
   */
  'large-schema',
  /**
   * `nest-cli.json` names the Swagger CLI plugin, but it has not run.
   *
   * See [the CLI plugin](cli-plugin.md).
   */
  'missing-plugin',
  /**
   * The CLI plugin inferred no type for a handler with `@ApiXmlResponse`.
   *
   * Add `@ApiXmlResponse({ type })`.
   */
  'missing-success-type',
  /**
   * Two routes give one root name different content, so [`all.xsd`](xsd.md) cannot give it a type.
   *
   * Give one of them another `root`.
   */
  'shared-root',
  /**
   * An array property does not say what it holds.
   *
   * Add `@ApiProperty({ type: [Item] })`.
   */
  'unknown-item-type',
  /**
   * `@ApiXmlBody` or `@ApiXmlResponse` has a key that is not one of its options.
   *
   * Correct the key, or remove it.
   */
  'unknown-option',
  /**
   * TypeScript does not record the type of a property, as for a union or an interface.
   *
   * State it in `@ApiProperty({ type })`.
   */
  'unknown-property-type',
  /**
   * The installed `@nestjs/swagger` failed a short test, so the OpenAPI document may lack XML.
   *
   * Go back to the version that you had, or update this library.
   */
  'unsupported-swagger',
  /**
   * `@ApiXmlBody` has no type, but the handler's parameter is a class.
   *
   * Write `@ApiXmlBody({ type })`.
   */
  'untyped-body',
  /**
   * The type that was inferred for a route cannot be XML, so the reply is written without it.
   *
   * Correct what the message names.
   */
  'unusable-type',
] as const;

const REQUEST_CODES = [
  /**
   * An attribute or element of a body was dropped, as the type has no place for it. A route logs up
   * to 20 places.
   *
   * Declare it, or refuse such bodies with
   * [`undeclared: 'reject'`](reference.md#options-for-reading).
   */
  'dropped-node',
  /**
   * A value has more decimals than its `fractionDigits`, and all were written.
   *
   * Add a [`roundingMode`](reference.md#xmlpropertyoptions).
   */
  'extra-decimals',
  /**
   * Middleware rewrote the URL after the body parser, so some middleware did not see the XML body.
   *
   * Rewrite the URL before the parser, in `main.ts`.
   */
  'late-parsing',
  /**
   * An interceptor seems to wrap the replies, which is logged once for the app. Or a reply lacks the
   * declared envelope, or its `key`.
   *
   * Declare the wrapper as the [`envelope`](existing-api.md#envelopes), correct its `key`, or give the
   * route `envelope: false`.
   */
  'undeclared-envelope',
  /**
   * A subclass was written as the base class that is declared, without its own XML decorators.
   *
   * Declare both with `oneOf` and a `discriminator`.
   */
  'undeclared-subclass',
  /**
   * The app's size limit for JSON cannot be seen, so XML cannot follow it.
   *
   * Set [`limits.bodySize`](reference.md#limits).
   */
  'unknown-json-limit',
  /**
   * On Express, XML was sent to a route that has `@Body()` but does not read XML, so the body was
   * `undefined`.
   *
   * Add `@ApiXmlBody({ type })`.
   */
  'unread-xml-body',
  /**
   * A value does not match its declared type, and was written without its XML decorators.
   *
   * Correct the type or the value.
   */
  'wrong-type',
] as const;

export const WARNING_CODES = [...START_UP_CODES, ...REQUEST_CODES].sort();

export type WarningCode = (typeof WARNING_CODES)[number];
