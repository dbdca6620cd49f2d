// We rely on the metadata key under which `@ZodSerializerDto` and `@ZodResponse` leave a schema for
// nestjs-zod's serializer, on a handler or a controller.

export function hasZodSerializerSchema(target: object): boolean {
  return Reflect.getMetadata('ZOD_SERIALIZER_DTO_OPTIONS', target) !== undefined;
}
