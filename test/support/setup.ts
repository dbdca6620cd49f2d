// Runs before each spec file. The files of a worker share their modules, so a helper cannot register
// a hook as it loads: only the first file to import it would get the hook.
import 'reflect-metadata';
import { Logger } from '@nestjs/common';
import { afterAll, vi } from 'vitest';
import { cleanUp } from './cleanup.js';

// Nest has one logger for the process, which would still be that of an earlier file's app.
Logger.overrideLogger(false);

// Swagger 11 keeps what `addGlobalResponse` is given for all later documents of the process.
globalThis.SwaggerGlobalResponsesStorage?.clear();

afterAll(async () => {
  vi.restoreAllMocks();
  await cleanUp();
});
