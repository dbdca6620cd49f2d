// Middleware that the tables for Express share.
import { ForbiddenException } from '@nestjs/common';

export const NO_PARSER = { options: { bodyParser: false } };

export const pass = (_request, _response, next) => next();
export const deny = (request, _response, next) =>
  next(request.body?.text === 'a' ? new ForbiddenException('not a') : undefined);
export const hidden = (run) => (request, response, next) => run(request, response, next);

/** A `main` that adds this middleware. */
export const use =
  (...all) =>
  (app) =>
    void app.use(...all);
