import type { Type } from '@nestjs/common';
import { getSchemaPath } from '@nestjs/swagger';
import { reachableModels } from '../model/known-models.js';
import type { Payload } from '../route/payload.js';
import type { RouteSettings } from '../route/route.js';
import type { Schema } from '../shape/schema.js';
import { hookModel } from '../unpromised/swagger/before-read.js';
import { addModels } from '../unpromised/swagger/operation.js';
import { standIn } from '../unpromised/swagger/schema-overlay.js';

/** What the docs need to know of the app. */
export interface DocumentSettings extends RouteSettings {
  /** Where the app serves the payload's XSD, if it does. */
  readonly xsdUrl?: (payload: Payload) => string | undefined;
}

/** A schema of ours in `components.schemas`. */
export interface Component {
  readonly reference: Schema;
  readonly model: Type;
}

/** The state of one document, while Swagger builds it. */
export class DocumentBuild {
  private readonly published = new Set<Type>();
  private readonly components = new Map<string, Component>();

  constructor(readonly settings: DocumentSettings) {}

  /** Puts classes in the document. Swagger reads an extra model each time that it is named, so each is named only once. */
  publish(handler: object, models: readonly Type[]): void {
    const unpublished = models.filter((model) => !this.published.has(model));
    const hooks = unpublished.map((model) =>
      hookModel(() => {
        if (this.published.has(model)) return undefined;
        for (const each of reachableModels([model])) this.published.add(each);
        return model;
      }),
    );
    addModels(handler, hooks);
  }

  /** If a class of the app has the wanted name, it keeps it, and the component takes a number. */
  component(wanted: string, schema: Schema): Component {
    const known = this.components.get(wanted);
    if (known) return known;
    let name = wanted;
    for (let count = 2; this.settings.models.classes.find(name); count++)
      name = `${wanted}${count}`;
    const component = { reference: { $ref: getSchemaPath(name) }, model: standIn(name, schema) };
    this.components.set(wanted, component);
    return component;
  }
}
