import type { Row } from '@vitalstream/columns';
import type { Model } from '@vitalstream/declarations';

const MAX_WARNINGS = 20;
const MAX_QUOTED = 40;

const quote = (text: string) => JSON.stringify(text.slice(0, MAX_QUOTED));

/** Reads records as a file's rows are read, so a label or a number may stand for a code. Unusable values are left out. */
export function readRecords(model: Model, records: readonly Row[]): { rows: Row[]; warnings: string[] } {
  const warnings = new Map<string, string>();
  const warn = (field: string, warning: string) => {
    if (!warnings.has(field) && warnings.size < MAX_WARNINGS) warnings.set(field, warning);
  };
  const rows = records.map((record, at) => {
    const row: Row = {};
    for (const [field, given] of Object.entries(record)) {
      if (!model.inputs.includes(field)) {
        warn(field, `${quote(field)} was ignored: the model reads only ${model.inputs.join(', ')}.`);
        continue;
      }
      const column = model.table.columns[field];
      const value = given === null ? null : column.parse(String(given).trim(), {});
      if (value !== undefined) row[field] = value;
      else {
        const example = `${quote(String(given))} in record ${at + 1}`;
        warn(field, `${field} was left out where it is unusable, such as ${example}: expected ${column.expects}.`);
      }
    }
    return row;
  });
  return { rows, warnings: [...warnings.values()] };
}
