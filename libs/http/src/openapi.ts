import { problemSchema } from '@vitalstream/contract';
import type { Catalogue } from '@vitalstream/declarations';
import * as z from 'zod';
import { PROBLEM_TYPE } from './problem';
import type { Operation, RouteSpec } from './route';

type JsonSchema = z.core.JSONSchema.BaseSchema;

function jsonSchemaOf(schema: z.ZodType, io: 'input' | 'output'): JsonSchema {
  const converted: JsonSchema = z.toJSONSchema(schema, {
    io,
    // A later release may add fields to a response.
    override: ({ jsonSchema }) =>
      void (io === 'output' && jsonSchema.additionalProperties === false && delete jsonSchema.additionalProperties),
  });
  delete converted.$schema;
  return converted;
}

function parametersOf({ path, params, query }: Operation): object[] {
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(
    ([, name]) => [name, params?.shape[name] ?? z.string().min(1)] as const,
  );
  const describe = (place: string, schema: z.ZodObject) => {
    const { properties = {}, required = [] } = jsonSchemaOf(schema, 'input');
    return Object.entries(properties).map(([name, property]) => {
      const { description, ...rest } = property as JsonSchema;
      return { name, in: place, required: required.includes(name), description, schema: rest };
    });
  };
  return [...describe('path', z.object(Object.fromEntries(inPath))), ...describe('query', query ?? z.object({}))];
}

class Components {
  readonly schemas: Record<string, JsonSchema> = {};

  /** A schema that has a title stands once, and is referred to. */
  refer(schema: z.ZodType): object {
    const title = schema.meta()?.title;
    if (!title) return jsonSchemaOf(schema, 'output');
    this.schemas[title] ??= jsonSchemaOf(schema, 'output');
    return { $ref: `#/components/schemas/${title}` };
  }
}

function describeOperation(method: string, operation: Operation, components: Components): object {
  const { path, summary, description, tag, open, body } = operation;
  const bytes = { schema: { type: 'string', format: 'binary' } };
  const responses = Object.entries(operation.responses).map(([status, { description, json, media = [] }]) => {
    const content = Object.fromEntries([
      ...(json ? [['application/json', { schema: components.refer(json) }]] : []),
      ...media.map((type) => [type, bytes]),
    ]);
    return [status, { description, content: Object.keys(content).length > 0 ? content : undefined }];
  });
  return {
    operationId: `${method}${path}`.replace(/\W+(\w|$)/g, (_, letter: string) => letter.toUpperCase()),
    summary,
    description,
    tags: [tag],
    security: open ? [] : [{ token: [] }],
    parameters: parametersOf(operation),
    requestBody: body && {
      required: true,
      content:
        body === 'bytes'
          ? { 'application/octet-stream': bytes }
          : { 'application/json': { schema: jsonSchemaOf(body, 'input') } },
    },
    responses: { ...Object.fromEntries(responses), default: { $ref: '#/components/responses/Problem' } },
  };
}

/** The OpenAPI document of these routes, from the schemas that check their requests. */
export function openApiOf(
  routes: Iterable<RouteSpec>,
  catalogue: Catalogue,
  info: { title: string; version: string; description: string },
): object {
  const components = new Components();
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    for (const operation of route.operations?.(catalogue) ?? [route]) {
      (paths[operation.path] ??= {})[route.method] = describeOperation(route.method, operation, components);
    }
  }
  const problem = {
    description: 'What went wrong',
    content: { [PROBLEM_TYPE]: { schema: components.refer(problemSchema) } },
  };
  return {
    openapi: '3.1.0',
    info,
    paths,
    components: {
      schemas: components.schemas,
      responses: { Problem: problem },
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer', description: 'Needed only where VITALSTREAM_TOKEN is set' },
      },
    },
  };
}
