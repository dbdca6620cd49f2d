// A generator makes a type of each inline schema, so the error shapes are components.
import type { Type } from '@nestjs/common';
import { getSchemaPath } from '@nestjs/swagger';
import type { ClassSchemas } from '../model/class-schemas.js';
import { ERROR_SCHEMA, PROBLEM_SCHEMA } from '../route/error-schemas.js';
import type { Schema } from '../shape/schema.js';
import { standIn } from '../unpromised/swagger/schema-overlay.js';

interface Component {
  readonly reference: Schema;
  readonly model: Type;
}

const made = new Map<string, Component>();

export const errorComponent = (classes: ClassSchemas): Component =>
  component('NestjsXmlError', ERROR_SCHEMA, classes);

export const problemComponent = (classes: ClassSchemas): Component =>
  component('NestjsXmlProblem', PROBLEM_SCHEMA, classes);

/** A class of the app keeps its name, and ours takes a number. */
function component(wanted: string, schema: Schema, classes: ClassSchemas): Component {
  let name = wanted;
  for (let count = 2; classes.find(name); count++) name = `${wanted}${count}`;
  const known = made.get(name) ?? {
    reference: { $ref: getSchemaPath(name) },
    model: standIn(name, schema),
  };
  made.set(name, known);
  return known;
}
