import type { Shape } from '../../shape/nodes.js';
import type { Direction } from '../../shape/occurs.js';
import { Writer } from '../write/writer.js';
import { sampleOf } from './sample.js';

/** Data as the docs show it: the real writer's output, indented. */
export function writeExample(shape: Shape, data: unknown): string {
  return new Writer(shape, { pretty: true }).write(data);
}

export function generateExample(shape: Shape, direction: Direction): string {
  return writeExample(shape, sampleOf(shape, direction));
}
