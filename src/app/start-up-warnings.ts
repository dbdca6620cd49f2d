import type { Type } from '@nestjs/common';
import { largeSchemaWarning } from '../openapi/large-schema-warning.js';
import { noSuchOption, unknownOptions, type Rules } from '../options/check.js';
import type { Envelope } from '../options/module.js';
import { BODY_OPTIONS, RESPONSE_OPTIONS } from '../options/route.js';
import { BODY, RESPONSES } from '../route/metadata-keys.js';
import type { Payload } from '../route/payload.js';
import type { Route } from '../route/route.js';
import { warnOfUnknownTypes } from '../route/type-warnings.js';
import type { Warnings } from '../route/warnings.js';
import { findLookalikes } from '../shape/ambiguous-unions.js';
import type { Node } from '../shape/nodes.js';
import { bodyParameter, read } from '../unpromised/nest/metadata.js';
import { isModel, propertyKeys } from '../unpromised/swagger/metadata.js';
import { probeSwagger } from '../unpromised/swagger/probe.js';
import { warnOfPlugin } from './plugin-warnings.js';

/** Gives the warnings of likely mistakes, which would otherwise give strings or plain elements without a word. */
export function warnOfMistakes(
  routes: readonly Route[],
  payloads: readonly Payload[],
  warnings: Warnings,
  envelope: Envelope | undefined,
): void {
  const modelsOf = (some: readonly Payload[]): Type[] => [
    ...new Set(some.flatMap(({ model }) => model.models)),
  ];
  const strict = payloads.filter(({ policies }) => policies.warnsOfUnclearTypes);
  for (const { where, model } of payloads)
    if (model.problem)
      warnings.warn('unusable-type', `${where} is written without its type. ${model.problem}`);
  warnOfUnknownTypes(modelsOf(payloads), modelsOf(strict), warnings, envelope);
  warnOfPlugin(routes, modelsOf(payloads), warnings);
  for (const message of new Set(routes.flatMap(unknownOptionWarnings)))
    warnings.warn('unknown-option', message);
  for (const route of routes) warnOfBody(route, warnings);
  for (const message of unionWarnings(strict)) warnings.warn('ambiguous-union', message);
  for (const message of largeSchemaWarning(payloads)) warnings.warn('large-schema', message);
}

/** The routes work without the document, so this does not stop the app. */
export function warnOfSwagger(warnings: Warnings): void {
  const problem = probeSwagger();
  if (problem)
    warnings.warn(
      'unsupported-swagger',
      `The installed version of @nestjs/swagger ${problem}, so the OpenAPI document may lack XML or show it wrongly. Routes are not affected. Go back to the version that you had, or update nestjs-xml.`,
    );
}

/** An unknown key on these two decorators is no error, so that an app which passes one keeps running. */
function unknownOptionWarnings({ controller, handler, method }: Route): string[] {
  const check = (where: string, decorator: string, rules: Rules, given: object[] = []): string[] =>
    given
      .flatMap((options) => unknownOptions(options, rules))
      .map((name) => `${where}: ${noSuchOption(decorator, name, rules)}`);
  const where = `${controller.name}.${method}`;
  return [
    ...check(controller.name, '@ApiXmlResponse', RESPONSE_OPTIONS, read(RESPONSES, controller)),
    ...check(where, '@ApiXmlResponse', RESPONSE_OPTIONS, read(RESPONSES, handler)),
    ...check(where, '@ApiXmlBody', BODY_OPTIONS, [read<object>(BODY, handler) ?? {}]),
  ];
}

function unionWarnings(payloads: readonly Payload[]): Set<string> {
  const seen = new Set<Node>();
  const found = payloads.flatMap(({ model, where }) =>
    findLookalikes(model.shape.root, where, seen),
  );
  return new Set(
    found.map(
      ({ where, names: [first, second] }) =>
        `${where} is a union whose members <${first}> and <${second}> can hold the same data, so a <${second}> may be written as <${first}>. Give each member a property that says which it is, and name that in discriminator: { propertyName }.`,
    ),
  );
}

function warnOfBody({ controller, method, body }: Route, warnings: Warnings): void {
  if (!body) return;
  const { where, source, isTyped } = body.payload;
  const parameter = bodyParameter(controller, method)?.type;
  if (!isTyped && isModel(parameter))
    return warnings.warn(
      'untyped-body',
      `${where} takes a ${parameter.name}, but gets xml2js's object, as its XML body has no declared type. Write @ApiXmlBody({ type: ${parameter.name} }).`,
    );
  const { type } = source;
  if (!isModel(type) || source.standardSchema || propertyKeys(type).length > 0) return;
  warnings.warn(
    'empty-body-class',
    `${type.name}, the body of ${where}, declares no property, so every value in its XML is read as a string. Add @ApiProperty() to each property, or use the Swagger CLI plugin. If it extends PartialType or another mapped type, import that from @nestjs/swagger, not from @nestjs/mapped-types.`,
  );
}
