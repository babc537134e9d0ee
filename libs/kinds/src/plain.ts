import type { Column } from '@vitalstream/declarations';
import { isMissing, parseBoolean, parseDate, parseText } from '@vitalstream/values';

export interface TextOptions extends Partial<Column> {
  /** Brings text that is not missing into the one form that is stored. */
  clean?(text: string): string | null | undefined;
}

/** Open text. Runs of white space count as one space. */
export function text(title: string, { clean, ...options }: TextOptions = {}): Column {
  const parseAndClean = (field: string) => {
    const text = parseText(field);
    return text === null ? null : clean?.(text);
  };
  return {
    title,
    type: 'text',
    expects: 'text',
    maxDistinct: 1_000_000,
    parse: clean ? parseAndClean : parseText,
    ...options,
  };
}

export function boolean(title: string, options: Partial<Column> = {}): Column {
  return {
    title,
    type: 'boolean',
    expects: 'true or false',
    choices: [false, true],
    convention: 'minusOne',
    parse: (text, conventions) => (isMissing(text) ? null : parseBoolean(text, conventions)),
    ...options,
  };
}

export function date(title: string, options: Partial<Column> = {}): Column {
  return {
    title,
    type: 'date',
    expects: 'a date, such as 2015-01-31',
    convention: 'dateOrder',
    parse: (text, conventions) => (isMissing(text) ? null : parseDate(text, conventions)),
    ...options,
  };
}
