import { readRecords } from '@vitalstream/scanner';
import { cleanText, CountColumnSurvey, normalise } from '@vitalstream/values';
import { type FoundTable, quoted } from './found';

/** The columns that might say for how many individuals a row stands. Beside a true key, none does. */
function possibleCountColumns({ table, layout, fields, dialect }: FoundTable) {
  const { countHeaders = table.tallyHeaders, key: [key] = [] } = table;
  if (!countHeaders || dialect.kind !== 'delimited') return [];
  const hasKey = key in fields;
  const isNarrow = Object.keys(fields).length * 2 <= Object.keys(layout.fields).length;
  return dialect.header.flatMap((header, index) => {
    const isPossible = hasKey ? isNarrow && normalise(header) === key : countHeaders.test(normalise(header));
    return isPossible ? { header, index, survey: new CountColumnSurvey(hasKey, normalise(header)) } : [];
  });
}

/** Looks for a column of counts in a file for a table of individuals. */
export class TotalsSurvey {
  private readonly columns: ReturnType<typeof possibleCountColumns>;

  constructor(private readonly found: FoundTable) {
    this.columns = possibleCountColumns(found);
  }

  /** Sorted by their counts, totals start with any number of ones, so a file with such a heading is read to its end. */
  get needsAll(): boolean {
    return this.columns.length > 0;
  }

  add(bytes: Uint8Array): void {
    if (this.columns.length === 0) return;
    const requests = this.columns.map(({ index }) => ({ index }));
    const { length, fields } = readRecords(bytes, this.found.dialect, requests);
    fields.forEach(({ texts, codes }, place) =>
      this.columns[place].survey.addRows(texts.map(cleanText), codes.subarray(0, length)),
    );
  }

  /** Why the member cannot be loaded, if its rows are totals. */
  explain(): string | undefined {
    const counts = this.columns.find(({ survey }) => survey.showsTotals);
    return (
      counts &&
      `Its rows are totals, counted in the column ${quoted(counts.header)}, but the table ${this.found.table.name} has one row for each person. ` +
        'Load it as a table of counts: give it a table of your own with table=NAME, and name that column as roles.count in its schema. ' +
        'If each row is one person, rename the column.'
    );
  }
}
