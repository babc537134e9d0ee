import type { Engine, Timed } from './databases';
import { get, secondsFor } from './processes';

/** One filter, as a parameter of ours and as SQL. */
interface Filter {
  parameter: string;
  sql(engine: Engine): string;
}

export interface Question {
  by: string;
  filters: Filter[];
}

const between = (column: string, first: number, last: number): Filter => ({
  parameter: `${column}=${first}..${last}`,
  sql: () => `${column} BETWEEN ${first} AND ${last}`,
});

const code = (text: string, engine: Engine) => (engine === 'duckdb' ? `'${text}'::code` : `'${text}'`);
const nextCategory = (category: string) => category[0] + String(Number(category.slice(1)) + 1).padStart(2, '0');

/** Ranges of categories, such as C00-C97. */
const causes = (ranges: string): Filter => ({
  parameter: `cause=${ranges}`,
  sql(engine) {
    const tests = ranges.split(',').map((range) => {
      const [first, beyond] = [range.slice(0, 3), nextCategory(range.slice(-3))];
      return `cause >= ${code(first, engine)} AND cause < ${code(beyond, engine)}`;
    });
    return `(${tests.join(' OR ')})`;
  },
});

const mentioning = (listed: string): Filter => ({
  parameter: `any_cause=${listed}`,
  sql: (engine) => `${engine === 'duckdb' ? 'list_contains' : 'has'}(any_cause, ${code(listed, engine)})`,
});

const DRUGS = ['T404', 'T401', 'T402', 'T405', 'T436', 'T424', 'T403', 'T406', 'T510', 'T509', 'I469', 'I500'];
const ILLNESSES = ['E149', 'F179', 'A419', 'J189', 'I500', 'J449', 'I251', 'E119', 'J969', 'I469', 'F03', 'N19'];
const RANGES = [
  'C00-C97',
  'I20-I51',
  'J40-J47',
  'I60-I69',
  'E10-E14',
  'C33-C34',
  'G20-G30',
  'K70-K76',
  'V01-V89',
  'A00-B94',
  'N17-N19',
  'W00-W19',
];
/** The made-up deaths have twelve years. */
const FIRST_YEAR = 2010;

/** No two rounds ask the same, so that no cached answer helps. The first three warm every contender up. */
export const MOST_RUNS = DRUGS.length - 3;

export const QUESTIONS: Record<string, (round: number) => Question> = {
  'Three columns, with filters': (round) => ({
    by: 'year,month,place_of_death',
    filters: [
      between('age', 25 + round, 84),
      { parameter: `sex=${'FM'[round % 2]}`, sql: () => `sex = '${'FM'[round % 2]}'` },
    ],
  }),
  'A range of causes': (round) => ({ by: 'year,sex', filters: [causes(RANGES[round])] }),
  'Every cause by sex': (round) => ({ by: 'cause,sex', filters: [between('age', 1 + round, 110)] }),
  'One year': (round) => ({
    by: 'month,sex,place_of_death',
    filters: [between('year', FIRST_YEAR + round, FIRST_YEAR + round)],
  }),
  'Any mention': (round) => ({ by: 'year,sex', filters: [mentioning(ILLNESSES[round])] }),
  'Overdoses with a drug': (round) => ({
    by: 'year,sex',
    filters: [causes('X40-X44,X60-X64,X85,Y10-Y14'), mentioning(DRUGS[round])],
  }),
};

/** The product leaves foreign residents out by itself. */
export const sqlOf = ({ by, filters }: Question, engine: Engine) =>
  `SELECT ${by}, count(*) AS count FROM deaths WHERE ${filters.map(({ sql }) => sql(engine)).join(' AND ')} ` +
  `AND resident_status <> 4 GROUP BY ${by}`;

/** Timed until the last byte of the answer. */
export async function askServer(url: string, { by, filters }: Question): Promise<Timed> {
  const address = `${url}/v1/tables/deaths/query?by=${by}&${filters.map(({ parameter }) => parameter).join('&')}&limit=100000`;
  const [seconds, body] = await secondsFor(() => get(address));
  return { seconds, rows: (JSON.parse(body) as Timed).rows };
}
