// `withXml` is given only a document, or a copy of one, so the document says how its app writes errors.
import type { ErrorStyle } from '../options/module.js';

interface Marked {
  'x-errors'?: ErrorStyle;
}

/** Goes on each XML media type. Where Swagger makes the XML media types, it goes on the operation. */
export function errorStyleMark(errors: ErrorStyle): Marked {
  return errors === 'mirror' ? {} : { 'x-errors': errors };
}

export function markedErrorStyle(places: readonly (object | undefined)[]): ErrorStyle {
  const styles = places.map((place) => (place as Marked | undefined)?.['x-errors']);
  return styles.find((style) => style !== undefined) ?? 'mirror';
}
