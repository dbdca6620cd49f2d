// class-transformer has no public way to ask what `@Expose` said. We rely on its `cjs/storage.js`
// exporting `defaultMetadataStorage`, with `findExposeMetadata`. It is taken from the modules that
// the app has loaded, so it is the app's own copy, and an app without it loads nothing.
import Module from 'node:module';
import type { Type } from '@nestjs/common';

interface Storage {
  findExposeMetadata(type: Type, key: string): { options?: { name?: string } } | undefined;
}

const STORAGE = /[\\/]class-transformer[\\/]cjs[\\/]storage\.js$/;
let storages: Storage[] | undefined;

/** The key that `@Expose({ name })` gives a property in plain objects. */
export function exposedName(type: Type, key: string): string | undefined {
  if (!storages) {
    storages = loadedStorages();
    queueMicrotask(() => (storages = undefined));
  }
  return storages.map((each) => each.findExposeMetadata(type, key)?.options?.name).find(Boolean);
}

function loadedStorages(): Storage[] {
  // webpack replaces a call of `createRequire` that it can see with `undefined`.
  const { cache } = Reflect.get(Module, 'createRequire')(process.execPath);
  return Object.keys(cache)
    .filter((path) => STORAGE.test(path))
    .map((path) => {
      const exported = cache[path]?.exports as { defaultMetadataStorage?: Partial<Storage> };
      if (typeof exported.defaultMetadataStorage?.findExposeMetadata !== 'function')
        throw new Error(
          'nestjs-xml: this version of class-transformer hides what @Expose says, so the names of properties cannot be read. Go back to the version that you had, or update nestjs-xml.',
        );
      return exported.defaultMetadataStorage as Storage;
    });
}
