import { countsSchema } from '@vitalstream/contract';
import type { Catalogue, Parameter, Table } from '@vitalstream/declarations';
import type { Operation, RouteSpec } from '@vitalstream/http';
import { fieldOf, filterColumnsOf } from '@vitalstream/query';
import type { QuestionKind } from '@vitalstream/questions';
import type * as z from 'zod';
import { parameterShape } from '../parameter-schemas';
import { FILE_MEDIA } from '../representations';

const FILTERS =
  'Every column is a filter: NAME=a,b keeps the rows with any of these values or ranges, and NAME!=a,b keeps the ' +
  'others. where.NAME means the column even where an option has its name.';

function filtersOf(table: Table, options: z.ZodObject): Record<string, Parameter> {
  const filters = [...filterColumnsOf(table)].map(([name, column]) => [
    Object.hasOwn(options.shape, name) ? `where.${name}` : name,
    { column: fieldOf(table, column).column, multiple: true },
  ]);
  return Object.fromEntries(filters);
}

/** A route that OpenAPI shows once for each built-in table, with its filters, and once for any other. */
export function tableRoute(
  suffix: string,
  summary: string,
  responses: Operation['responses'],
  options?: z.ZodObject,
): RouteSpec {
  const common = { tag: 'Tables', description: options && FILTERS, responses };
  const anyTable = { ...common, path: `/v1/tables/{table}${suffix}`, summary: `Any table: ${summary}`, query: options };
  const operationOf = (table: Table): Operation => ({
    ...common,
    path: `/v1/tables/${table.name}${suffix}`,
    summary: `${table.title}: ${summary}`,
    query: options?.extend(parameterShape(filtersOf(table, options))),
  });
  return { ...anyTable, method: 'get', operations: ({ tables }: Catalogue) => [...tables.map(operationOf), anyTable] };
}

export const questionRoute = ({ name, summary, options }: QuestionKind): RouteSpec =>
  tableRoute(
    `/${name}`,
    summary,
    { 200: { description: 'The answer', json: countsSchema, media: FILE_MEDIA } },
    options,
  );
