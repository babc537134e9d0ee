import { readRecords } from '@vitalstream/scanner';
import type { FoundTable, PassedOver } from './found';

/** A header with no more known columns than this, such as `Code,Description`, fits many a list that is something else. */
const WEAK_FIT = 2;

/** Whether a required column can use none of a member's values. */
function holdsOtherValues({ table, layout, fields, dialect }: FoundTable, body: Uint8Array): boolean {
  const required = Object.keys(fields).filter((field) => table.columns[field]?.required && !layout.columns?.[field]);
  const records = readRecords(
    body,
    dialect,
    required.map((field) => fields[field]),
  );
  return records.fields.some(
    ({ texts }, place) =>
      texts.length > 0 && texts.every((text) => !table.columns[required[place]].parse(text.trim(), {})),
  );
}

/** Says why a member with a known header is no table after all. `body` is the whole of a small one. */
export function screen(found: FoundTable, body: Uint8Array): PassedOver | undefined {
  const { path, table, layout, fields, dialect } = found;
  const nearness = Object.keys(fields).length;
  const { length, broken } = readRecords(body, dialect, []);
  if (length + broken.length === 0) {
    return {
      path,
      nearness,
      isEmpty: true,
      why: `It has a header of the table ${table.name}, but is empty below it. Export it again, with its rows.`,
    };
  }
  // A lone file goes on, to be refused for its values. In an archive, that would refuse the real tables beside it.
  if (((path && nearness <= WEAK_FIT) || layout.isCommonplace) && holdsOtherValues(found, body)) {
    return {
      path,
      nearness,
      isUnknownTable: layout.isCommonplace,
      why: `It has a header of the table ${table.name}, but none of its values. Check its columns.`,
    };
  }
  return undefined;
}
