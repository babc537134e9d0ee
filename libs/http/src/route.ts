import { applyDecorators, Delete, Get, Post, Put } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { Catalogue } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import type { z } from 'zod';

/** What OpenAPI says of one operation. */
export interface Operation {
  /** Such as `/v1/files/{name}`. */
  path: string;
  summary: string;
  description?: string;
  tag: string;
  /**
   * Without this, the route needs the token when one is set. With `true`, it still does under `--min-cell` or
   * `--access token`. `with-min-cell` promises that it gives no count below `minCellFor`, and `always` no data at all.
   */
  open?: boolean | 'with-min-cell' | 'always';
  /** The parameters in the path. Those that are left out are any text. */
  params?: z.ZodObject;
  query?: z.ZodObject;
  body?: z.ZodType | 'bytes';
  /** By status: a schema for JSON, and any other media types. Problem documents are added. */
  responses: Record<number, { description: string; json?: z.ZodType; media?: string[] }>;
}

export interface RouteSpec extends Operation {
  method: 'get' | 'put' | 'post' | 'delete';
  /** Describes the route as several operations, such as one for each analysis. None hides it. */
  operations?: (catalogue: Catalogue) => Operation[];
}

const METHODS = { get: Get, put: Put, post: Post, delete: Delete };

/** Declares a route once, for the router, the access rules and OpenAPI. */
export function Route(spec: RouteSpec): MethodDecorator {
  return applyDecorators(METHODS[spec.method](spec.path.replace(/\{(\w+)\}/g, ':$1')), RouteConfig({ spec }));
}

export const specOf = (config: unknown) => (config as { spec?: RouteSpec } | undefined)?.spec;

/** Checks a query or a body, and names what is wrong with it and what is allowed. */
export function check<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.slice(0, 5).map((issue) => {
    if (issue.code !== 'unrecognized_keys' || issue.path.length > 0)
      return `${issue.path.join('.') || 'The request'}: ${issue.message}.`;
    const allowed = Object.keys((schema as unknown as z.ZodObject).shape).join(', ') || 'none';
    return `There is no parameter "${issue.keys[0]}". Allowed: ${allowed}.`;
  });
  throw new Invalid(faults.join(' '));
}
