import type { Derivation, Scope } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import { DEATH_COLUMNS } from './columns';

const TERRITORIES = ['PR', 'GU', 'VI', 'AS', 'MP'];
const FIRST_YEAR = 2003;

/** NCHS publishes the territories' deaths in the same layout, but the US population does not include their people. */
export const STATES_ONLY: Scope = {
  from: ['state'],
  whySkipped: ([state = '']) =>
    TERRITORIES.includes(state.toUpperCase())
      ? `the death was in a territory (${TERRITORIES.join(', ')}), which US figures leave out`
      : undefined,
};

const tooEarly = (year: number) =>
  `It has deaths of ${year}. Before ${FIRST_YEAR}, NCHS coded age, sex and education in other ways, so they would be misread. ` +
  `Load the years from ${FIRST_YEAR} on, and bring earlier ones as a table of your own, with a schema.`;

/** Up to 1995, the year has two digits. */
const SHORT_YEAR = /^[6-9]\d$/;

export const YEAR_FROM_2003: Derivation = {
  from: ['year'],
  read([text = ''], conventions) {
    const year = SHORT_YEAR.test(text) ? 1900 + Number(text) : DEATH_COLUMNS.year.parse(text, conventions);
    if (typeof year === 'number' && year < FIRST_YEAR) throw new Refusal(tooEarly(year), 'bad-values');
    return year;
  },
};

/** The resident status, month, sex and age in their places of 1979 to 2002. The year moved from 1–2 to 115–118 in 1996. */
const OLDER_RECORD = /^(..).{17}[1-4].{34}(?:0[1-9]|1[0-2])..[12].{4}\d{3}.{48}(.{4})/;

export function explainOlderRecord(line: string): string | undefined {
  const [, short = '', long = ''] = OLDER_RECORD.exec(line) ?? [];
  if (/^(?:199[6-9]|200[0-2])$/.test(long)) return tooEarly(Number(long));
  return SHORT_YEAR.test(short) ? tooEarly(1900 + Number(short)) : undefined;
}
