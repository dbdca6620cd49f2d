import { Controller } from '@nestjs/common';
import { SwaggerModule } from '@nestjs/swagger';
import { createApp, documentOf } from '../../support/app.js';

/** Gives a function that documents the controller, in an app without XmlModule. */
export async function documenter(controller) {
  Controller()(controller);
  const { app } = await createApp('express', { xml: false, controllers: [controller] });
  return () => documentOf(app);
}

/** Loads metadata as the file that the plugin writes for SWC does. */
export function loadPluginMetadata(kind, type, metadata) {
  const file = [Promise.resolve({ [type.name]: type }), { [type.name]: metadata }];
  return SwaggerModule.loadPluginMetadata(async () => ({ '@nestjs/swagger': { [kind]: [file] } }));
}
