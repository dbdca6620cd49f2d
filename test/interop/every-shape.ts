// An app with every shape, for the clients that other people's tools generate.
import { join } from 'node:path';
import { Body, Controller, Get, HttpCode, Post } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { serve, XML } from '../support/app.js';
import { scratch } from '../support/scratch.js';
import { SHAPES, ShapesController } from '../support/shapes.js';
import { fetchXsdSet } from '../support/xsd-set.js';

/** A root that two shapes share would take any content, and so try no generated class. */
const OWN_ROOTS = {
  'text-only root string': 'notice',
  prefixes: 'pressBook',
  'flattened class': 'auditedBook',
};

/**
 * Serves `GET` and `POST /shapes/N` for row N of `SHAPES`, and the XSDs under `/schemas`. In each
 * of `shapes`, `expected` is what the handler gets when the reply is posted back untouched, and
 * `received` is what it got last since then.
 */
export async function serveEveryShape(roots: Record<string, string> = OWN_ROOTS) {
  @Controller('shapes')
  class EveryShapeController {}
  // For the extra models.
  for (const key of Reflect.getMetadataKeys(ShapesController))
    Reflect.defineMetadata(key, Reflect.getMetadata(key, ShapesController), EveryShapeController);

  const { prototype } = EveryShapeController;
  const add = (name, method, decorators) => {
    const descriptor = { value: method, configurable: true, writable: true };
    Object.defineProperty(prototype, name, descriptor);
    Object.defineProperty(method, 'name', { value: name });
    for (const decorator of decorators) decorator(prototype, name, descriptor);
  };
  const shapes = SHAPES.map(({ name, of, value }, index) => {
    const shape = { name, path: `/shapes/${index}`, expected: undefined, received: undefined };
    const options = name in roots ? { ...of, root: roots[name] } : of;
    add(`get${index}`, () => value, [Get(String(index)), ApiXmlResponse(options)]);
    add(`post${index}`, (body) => (shape.received = body), [
      Post(String(index)),
      HttpCode(200),
      ApiXmlBody(options),
      ApiXmlResponse(options),
    ]);
    Body()(prototype, `post${index}`, 0);
    return shape;
  });

  const xml = { xsd: { path: '/schemas' } };
  const api = await serve('express', { xml, controllers: [EveryShapeController] });
  for (const shape of shapes) {
    const reply = await api.post(shape.path, (await api.get(shape.path, XML)).text, XML);
    if (reply.status !== 200) throw new Error(`${shape.name}: ${reply.text}`);
    [shape.expected, shape.received] = [shape.received, undefined];
  }
  return { ...api, shapes };
}

/** Saves a served XSD and all that it refers to in a new folder. `files` has the main one first. */
export async function downloadXsdSet(api, path?: string) {
  const set = await fetchXsdSet(api, path);
  const folder = scratch(set);
  return { folder, files: Object.keys(set).map((name) => join(folder, name)) };
}

/** The sample's replies that a generated client reads. There is no product 9. */
export const SAMPLE_PATHS = [
  '/products',
  '/products/2',
  '/products/9',
  '/feed.atom',
  '/feed.rss',
  '/sitemap.xml',
];
