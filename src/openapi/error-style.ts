// `withXml` is given only a document, or a copy of one, so the document says how its app writes errors.
import type { Type } from '@nestjs/common';
import { DECORATORS } from '@nestjs/swagger';
import { formatOf } from '../common/media-type.js';
import type { ErrorStyle } from '../options/module.js';
import { handlersOf, readList } from '../unpromised/nest/metadata.js';
import { addToOperation, responsesOf } from '../unpromised/swagger/operation.js';
import type { Part } from './draft.js';

interface Marked {
  'x-errors'?: ErrorStyle;
}

/** Goes on each XML media type that we write. */
export function errorStyleMark(errors: ErrorStyle): Marked {
  return errors === 'mirror' ? {} : { 'x-errors': errors };
}

/** Marks the operations that list XML, but in no response of ours: through `@ApiProduces`, for example. */
export function markOperations(controller: Type, errors: ErrorStyle): void {
  if (errors === 'mirror') return;
  for (const handler of handlersOf(controller).values()) {
    const responses = [controller, handler].flatMap((target) =>
      Object.values(responsesOf<Part>(target)),
    );
    const stated = responses.flatMap((response) => Object.entries(response.content ?? {}));
    if (markedErrorStyle(stated.map(([, media]) => media)) === errors) continue;
    const listed = [DECORATORS.API_PRODUCES, DECORATORS.API_CONSUMES].flatMap((key) =>
      readList<string>(key, controller, handler),
    );
    if ([...listed, ...stated.map(([type]) => type)].some((type) => formatOf(type) === 'xml'))
      addToOperation(handler, errorStyleMark(errors));
  }
}

export function markedErrorStyle(places: readonly (object | undefined)[]): ErrorStyle {
  const styles = places.map((place) => (place as Marked | undefined)?.['x-errors']);
  return styles.find((style) => style !== undefined) ?? 'mirror';
}
