import { Invalid } from '@vitalstream/errors';
import type * as z from 'zod';
import { USUAL_BANDS } from '../ages';
import type { Order } from '../query';
import type { Parameters } from './filters';

const MAX_AGE = 150;

/** Parts parameters into a route's own options, checked, and the rest. */
export function splitOptions<Schema extends z.ZodObject>(
  schema: Schema,
  parameters: Parameters,
): [z.output<Schema>, Parameters] {
  const isOption = ([name]: [string, unknown]) => Object.hasOwn(schema.shape, name);
  // Like any parameter, an option is read in any case, an empty one is none, and one that is repeated is a list.
  const texts = Object.entries(parameters)
    .filter(isOption)
    .map(([name, text = '']) => [name, [text].flat().join().toLowerCase()])
    .filter(([, text]) => text !== '');
  const options = schema.safeParse(Object.fromEntries(texts));
  if (!options.success) {
    throw new Invalid(
      options.error.issues.map(({ path, message }) => `Parameter ${path.join('.')}: ${message}.`).join(' '),
    );
  }
  return [options.data, Object.fromEntries(Object.entries(parameters).filter((entry) => !isOption(entry)))];
}

/** The distinct items between commas. */
export function readList(text = ''): string[] {
  return [...new Set(text.split(',').map((item) => item.trim()))].filter(Boolean);
}

/** A first band from 0 is implied. */
export function readAgeBands(text: string): readonly number[] {
  if (text === '5' || text === '10') return USUAL_BANDS[text];
  const ages = text.split(',').map((age) => (/^ *\d+ *$/.test(age) ? Number(age) : NaN));
  if (ages.every((age, at) => age <= MAX_AGE && (at === 0 || age > ages[at - 1]))) return [...new Set([0, ...ages])];
  throw new Invalid(
    `Parameter age_bands cannot be "${text}": expected 5, 10, or the bands' first ages in rising order, such as 0,18,65.`,
  );
}

export const readSort = (text?: string): Order[] =>
  readList(text).map((item) => ({ column: item.replace(/^[-+]/, ''), descending: item.startsWith('-') }));
