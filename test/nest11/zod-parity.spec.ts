// The rows of test/parity that need nestjs-zod, which takes Nest 11 only.
import { UseInterceptors, UsePipes } from '@nestjs/common';
import {
  createZodDto,
  ZodSerializerDto,
  ZodSerializerInterceptor,
  ZodValidationPipe,
} from 'nestjs-zod';
import { z } from 'zod';
import { bodyTable } from '../parity/bodies.js';
import { replyTable } from '../parity/replies.js';

class PublicUser extends createZodDto(z.object({ name: z.string() })) {}
const validated = [UsePipes(new ZodValidationPipe(z.object({ text: z.string().trim().min(2) })))];

bodyTable([
  {
    way: 'ZodValidationPipe refuses',
    route: validated,
    outcome: { status: 400, message: 'Validation failed' },
  },
  {
    way: 'ZodValidationPipe trims, and strips what is not listed',
    route: validated,
    send: { text: ' ab ', role: 'admin' },
    outcome: { status: 201, got: { text: 'ab' } },
  },
]);

replyTable([
  {
    way: 'ZodSerializerInterceptor',
    exits: ['handler', 'list', 'stream'],
    route: (exit) => [
      UseInterceptors(ZodSerializerInterceptor),
      ZodSerializerDto(exit === 'handler' ? PublicUser : ([PublicUser] as any)),
    ],
  },
]);
