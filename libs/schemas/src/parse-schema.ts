import { Invalid, messageOf } from '@vitalstream/errors';
import type * as z from 'zod';
import { TABLE_LIMITS } from './limits';
import { type Schema, schemaSchema } from './schema';

const MAX_FAULTS = 5;

/** JSON is YAML too, but for tabs, and is read far faster as itself. */
async function dataOf(text: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    const { parse } = await import('yaml');
    // As a number, the code 01 would lose its zero. Only `null` is read as something other than text.
    const isText = (tag: unknown) => !/:(?:int|float|bool)$/.test((tag as { tag?: string }).tag ?? '');
    return parse(text, { customTags: (tags) => tags.filter(isText), logLevel: 'error' });
  }
}

/** A union reports all its branches. The one that got past the value's kind says what is wrong. */
function faultsOf(issues: readonly z.core.$ZodIssue[], above: PropertyKey[] = []): string[] {
  return issues.flatMap((issue) => {
    const path = [...above, ...issue.path];
    if (issue.code === 'unrecognized_keys') return `${[...path, issue.keys[0]].join('.')}: there is no such property.`;
    const branches = issue.code === 'invalid_union' ? issue.errors : [];
    const deeper = branches.find((branch) =>
      branch.some((each) => each.path.length > 0 || each.code === 'unrecognized_keys'),
    );
    return deeper ? faultsOf(deeper, path) : `${path.join('.') || 'The schema'}: ${issue.message}.`;
  });
}

function textOf(bytes: Uint8Array): string {
  const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  try {
    return new TextDecoder(isUtf16 ? 'utf-16le' : 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new Invalid('The schema is not UTF-8. Save it as UTF-8.');
  }
}

export const SCHEMA_TOO_LARGE = `A schema may have up to ${TABLE_LIMITS.schemaBytes >> 20} MiB.`;

/** Reads JSON or YAML. What is wrong is thrown as `Invalid`, which names the property. */
export async function parseSchema(bytes: Uint8Array): Promise<Schema> {
  if (bytes.length > TABLE_LIMITS.schemaBytes) throw new Invalid(SCHEMA_TOO_LARGE);
  const data = await dataOf(textOf(bytes)).catch((error: unknown) => {
    throw new Invalid(`The schema is neither JSON nor YAML: ${messageOf(error).split('\n')[0]}`);
  });
  const { data: schema, error } = schemaSchema.safeParse(data);
  if (error) throw new Invalid(faultsOf(error.issues).slice(0, MAX_FAULTS).join(' '));
  const names = (schema.fields ?? []).map(({ name }) => name);
  const repeated = names.findIndex((name, at) => names.indexOf(name) < at);
  if (repeated >= 0) throw new Invalid(`fields.${repeated}.name: an earlier field has this name too.`);
  return schema;
}
