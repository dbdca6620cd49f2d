// We rely on `SwaggerModule.createDocument` asking the app's adapter for its type before it reads
// any controller, and on it finishing in the same turn. Nothing else tells which app a document is for.
import type { AbstractHttpAdapter } from '@nestjs/core';

/** Runs `listener` as each document of this app begins, and whenever else the type is asked for. */
export function onCreateDocument(adapter: AbstractHttpAdapter, listener: () => void): void {
  const type = adapter.getType();
  adapter.getType = () => {
    listener();
    return type;
  };
}
