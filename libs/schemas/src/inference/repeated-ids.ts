import type { UnknownTable } from '@vitalstream/formats';
import { readRecords } from '@vitalstream/scanner';
import { cleanText } from '@vitalstream/values';
import type { TableSpec } from '../table-spec';
import { countFieldsOf } from './notices';
import { MAX_HANDMADE_BYTES } from './strays';

const ID_HEADING = /^(?:id|case|(?:case|record|cert|certificate|death|decedent|state_file)_?(?:id|no|num|number))$/;

/** A caution if a list of individuals has a case twice, as pasting two downloads together leaves it. */
export async function repeatedIdCautions(table: TableSpec, source: UnknownTable): Promise<string[]> {
  const place = table.fields.findIndex(({ name }) => ID_HEADING.test(name));
  if (place < 0 || table.key || countFieldsOf(table).length > 0) return [];
  const ids = new Set<string>();
  let rows = 0;
  let bytes = 0;
  for await (const chunk of source.chunks()) {
    const { fields, length } = readRecords(chunk, source.dialect, [{ index: source.offset + place }]);
    const [{ texts, codes }] = fields;
    for (let row = 0; row < length; row++) {
      const id = cleanText(texts[codes[row]]);
      // A word such as Pending, or a repeated heading, is no id.
      if (!/\d/.test(id)) continue;
      ids.add(id);
      rows++;
    }
    if ((bytes += chunk.length) > MAX_HANDMADE_BYTES) break;
  }
  // Where most values come many times, the column names a group, such as a place.
  if (ids.size === rows || ids.size * 2 < rows) return [];
  const { name } = table.fields[place];
  return [`Some rows have the same ${name}, and each counts. If they are one case, make it the schema's primaryKey.`];
}
