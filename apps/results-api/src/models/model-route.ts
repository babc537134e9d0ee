import { Route, type RouteSpec } from '@vitalstream/http';
import * as z from 'zod';

/** A route with a model's `{name}` in its path, for which OpenAPI lists the catalogue's models. */
export const ModelRoute = (spec: RouteSpec) =>
  Route({
    ...spec,
    operations: ({ models }) => [{ ...spec, params: z.object({ name: z.enum(models.map(({ name }) => name)) }) }],
  });
