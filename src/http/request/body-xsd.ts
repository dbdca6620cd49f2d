// Checks a request's body, in either format, against the route's XSD.
import { BadRequestException } from '@nestjs/common';
import { XmlReadError } from '../../codec/errors.js';
import { missingProperty, type MissingProperty } from '../../codec/missing-property.js';
import { readDocument } from '../../codec/read/reader.js';
import { checkDocument, withoutHtmlEntities } from '../../codec/scan/check.js';
import { Writer } from '../../codec/write/writer.js';
import { isRecord } from '../../common/objects.js';
import type { ReadLimits } from '../../options/limits.js';
import type { BodyRules } from '../../route/body-rules.js';
import type { Contracts } from '../core/contracts.js';
import type { ParsedBody } from '../core/exchange.js';
import { restoreFlags } from './absent-flags.js';

/** An XSD's violations say more than the reader's first error, so they are reported in its place. */
export function validateXml(
  { route, refusal }: ParsedBody,
  source: Buffer,
  rules: BodyRules,
  contracts: Contracts,
): void {
  if (refusal) checkDocument(source, rules.limits, rules.toleratesEntities);
  const xml = rules.toleratesEntities ? withoutHtmlEntities(source) : source;
  const violations = contracts.violations(route.payload, xml, rules);
  if (violations.length === 0) return;
  const messages = violations.map(({ message, line }) => `${message} (line ${line})`);
  const cause = refusal?.cause;
  const isUnreadable = cause instanceof XmlReadError;
  // libxml2 does not say which root it expected.
  if (isUnreadable && cause.code === 'wrong-root') messages.push(cause.message);
  const { isTyped, model } = route.payload;
  const missing =
    isTyped && !isUnreadable
      ? missingProperty(model.shape, source, rules.limits, rules)
      : undefined;
  throw xsdRefusal(messages, missing);
}

/**
 * Writes a JSON body as XML and validates that. Gives only what was validated, along with any keys
 * that the app's middleware or guards have added.
 */
export function validateJsonAsXml(
  body: unknown,
  { route: { payload }, sentKeys }: ParsedBody,
  limits: ReadLimits,
  contracts: Contracts,
): unknown {
  const sent = new Set(sentKeys);
  const part = (isSent: boolean): object =>
    Object.fromEntries(Object.entries(body as object).filter(([key]) => sent.has(key) === isSent));
  const hasAddedKeys =
    sentKeys && isRecord(body) && Object.keys(body).some((key) => !sent.has(key));

  const { shape } = payload.model;
  const writer = new Writer(shape, { invalidCharacters: 'throw', isReadBack: true });
  const source = writer.encode(hasAddedKeys ? part(true) : body, true);
  checkDocument(source, limits);
  const violations = contracts.violations(payload, source, {});
  if (violations.length > 0) {
    const messages = violations.map(({ message, path }) =>
      path ? `${message} (${path})` : message,
    );
    throw xsdRefusal(messages, missingProperty(shape, source, limits));
  }
  const absentFlags = new Map<unknown, string[]>();
  const valid = readDocument(shape, source, limits, { absentFlags });
  if (absentFlags.size > 0) restoreFlags(valid, body, absentFlags);
  return hasAddedKeys ? { ...(valid as object), ...part(false) } : valid;
}

/** libxml2 lists at most ten elements that it expected, so it may not name the one that is missing. */
function xsdRefusal(messages: string[], missing: MissingProperty | undefined): Error {
  const isNew = missing && !messages.some((each) => each.split(/[\s'}/@]/).includes(missing.name));
  return new BadRequestException(isNew ? [...messages, missing.message] : messages);
}
