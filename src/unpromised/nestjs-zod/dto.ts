// What a nestjs-zod DTO tells Swagger is whole only after `cleanupOpenApiDoc`. We rely on such a
// class, and its `.Output`, having the static members `isZodDto` and `schema`.
import type { Type } from '@nestjs/common';

interface ZodDto {
  isZodDto?: boolean;
  schema?: { '~standard'?: { jsonSchema?: object } };
}

/** The schema of a `createZodDto` class, if it can give a JSON Schema, which Zod 3's cannot. */
export function standardSchemaOf(type: Type): object | undefined {
  const { isZodDto, schema } = type as ZodDto;
  return isZodDto && schema?.['~standard']?.jsonSchema ? schema : undefined;
}
