import type { Dto, Property } from '../classes/dto.js';
import type { Rename } from './parse.js';
import { alternatives } from './suggest.js';

/** A sentence with the classes of the elements that have this name, after a space. Or empty. */
export function adviseClass(element: string, dtos: readonly Dto[]): string {
  const classes = [
    ...dtos.filter(({ root, tag }) => !tag && root?.local === element),
    ...dtos
      .flatMap(({ properties }) => properties)
      .filter((property) => isCalled(property, element))
      .flatMap(({ value }) => {
        if (value.kind === 'union') return value.members.map((tagged) => tagged.base ?? tagged);
        return value.kind === 'class' ? [value.dto] : [];
      }),
  ];
  const names = alternatives(classes.map(({ name }) => name));
  return names && ` The class of ${element} is ${names}.`;
}

/** A sentence with the renames of the properties that have the old name, after a space. Or empty. */
export function adviseProperty({ from, to }: Rename, dtos: readonly Dto[]): string {
  const renames = alternatives(
    dtos.flatMap(({ name, properties }) =>
      properties
        .filter((property) => isCalled(property, from))
        .map(({ key }) => `${name}.${key}=${to}`),
    ),
  );
  return renames && ` To rename a property, write Class.old=new, as in ${renames}.`;
}

function isCalled({ key, name }: Property, wanted: string): boolean {
  return key === wanted || name?.local === wanted;
}
