import type { Row } from '@vitalstream/columns';
import type { RateParameters } from '@vitalstream/contract';
import { Invalid } from '@vitalstream/errors';
import { decimal, RATE_COLUMNS, withInterval } from '@vitalstream/kinds';
import {
  type Figures,
  figuresOf,
  groupColumnsOf,
  isSuppressed,
  type Selection,
  type TableView,
  whyNoAges,
} from '@vitalstream/query';
import { countsFor, exportedAges } from './counts';
import { lifeExpectancy } from './measures/life-expectancy';
import { withDefaults } from './options';
import { computeLifeTables } from './rate-tasks';
import { ageSourcesOf, askedColumns, checkRoles, isAboutTheDeath, isExport } from './roles';
import { type Asked, indexBy } from './scans';

const COLUMNS = {
  population: RATE_COLUMNS.population,
  mx: decimal('Death rate', { unit: 'per person-year' }),
  qx: decimal('Chance of dying', { description: 'Within these ages, having reached the first.' }),
  lx: decimal('Survivors', { unit: 'of 100,000', description: 'How many reach the first of these ages.' }),
  ...withInterval(
    'ex',
    decimal('Life expectancy', { unit: 'years', description: 'Still to live, at the first of these ages.' }),
  ),
};

/** With only some of the deaths, people would seem to live for centuries. */
export async function checkLifeTable(view: TableView, selection: Selection): Promise<void> {
  const { table } = view;
  checkRoles('A life table', whyNoAges(table));
  const narrowing = askedColumns(selection).find((name) => isAboutTheDeath(table, name));
  if (narrowing) {
    const parameter = selection.by.includes(narrowing) ? `by=${narrowing}` : narrowing;
    throw new Invalid(
      `A life table needs the deaths of all causes, and ${narrowing} is about the death. Leave the parameter ${parameter} out.`,
    );
  }
  const byAge = selection.by.find((name) => name === 'age' || ageSourcesOf(table).includes(name));
  if (byAge)
    throw new Invalid(
      `Parameter by cannot be ${byAge}: a life table runs over all ages, and /life-table has a row for each.`,
    );
  if (table.roles?.someCauses)
    throw new Invalid(
      `A life table needs the deaths of all causes, and the export ${table.name} was filtered on causes.`,
    );
  if (isExport(table) && (await exportedAges(view))[0]?.[0] !== 0)
    throw new Invalid(`A life table needs every age from 0, and the ages of the export ${table.name} start later.`);
}

/** A row's deaths can be worked out from the survivors of every later age, and from the expectancy of every earlier one. */
function hideWhatDerives(table: Row[], below: number): void {
  const hidden = table.flatMap(({ count }, at) => (isSuppressed(count, below) ? at : []));
  table.forEach((row, at) => {
    if (hidden.some((small) => small < at)) row.lx = null;
    if (hidden.some((small) => small > at)) Object.assign(row, { ex: null, ex_lower: null, ex_upper: null });
  });
}

export async function lifeTables({
  view,
  query,
  options: given,
  others,
  run,
}: Asked<RateParameters>): Promise<Figures> {
  await checkLifeTable(view, query);
  const options = withDefaults(given);
  const figures = await figuresOf(view, { ...query, needsWholeYears: true });
  const counts = await countsFor(view, query, [lifeExpectancy], options, others);
  const { rows, cautions } = await run(computeLifeTables, { counts, options });
  if (query.suppress) for (const table of indexBy(rows, counts.by).values()) hideWhatDerives(table, query.suppress);
  const groups = groupColumnsOf(view.table, { ...query, by: [...query.by, 'age'] });
  return {
    ...figures,
    columns: { ...groups, count: figures.columns.count, ...COLUMNS },
    rows,
    unsuppressed: [...Object.keys(groups), 'population', 'lx'],
    cautions: [...(figures.cautions ?? []), ...cautions],
  };
}
