import { keep, type Row, type Value } from '@vitalstream/columns';
import type { Column, Table } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { grouped, namesRunningTotal, runningTotalCaution } from '@vitalstream/values';
import { type Field, fieldOf } from '../fields';
import { MEASURE_KINDS } from '../measures';
import type { Measure, Selection } from '../query';
import { TooManyGroups } from '../scan/merge';
import type { Plan } from '../scan/plan';
import { distributionsOf, STATISTICS } from '../statistics';
import type { TableView } from '../view';
import { groupKeyNames, groupReader, isHidden, planOf } from './cells';
import { applyVerdicts } from './verdicts';

/** A median needs every distinct value of every group. */
const MAX_VALUES = 1_000_000;

const COARSE_AGES =
  'Measures of age are withheld where some ages are known only as a group, such as 25-34. Use by=age instead.';

export interface ColumnMeasure {
  name: string;
  column: Column;
  /** For a row of the same selection's cells. */
  valueFor(cell: Row): Value;
  cautions: string[];
}

function columnOf(statistic: string, { column }: Field): Column {
  const { title, description } = MEASURE_KINDS.find(({ name }) => name === statistic)!;
  const { parse, expects, unit } = column;
  const type = STATISTICS[statistic].weighted ? 'number' : column.type;
  return { title: `${column.title}, ${title.toLowerCase()}`, description, type, unit, parse, expects };
}

function planFor(view: TableView, selection: Selection, statistic: string, field: Field): Plan {
  // An age at which a table stores no death is nobody's age, so it is not the lowest either.
  const isWeighted = STATISTICS[statistic].weighted || (field.isAge && statistic !== 'sum');
  const plan = planOf(view.table, selection, isWeighted ? view.table.roles?.count : undefined);
  const value = { field: field.name };
  // Ages are few, and so one scan serves all their measures.
  return {
    ...plan,
    keys: { ...plan.keys, value },
    condense: field.isAge ? undefined : statistic,
    maxGroups: MAX_VALUES,
  };
}

/** An export of CDC WONDER gives the same people again beside each cause. */
function repeatedPeopleCautions({ roles }: Table, { by }: Selection, column: string): string[] {
  const repeating = roles?.people === column && roles.aboutTheDeath?.find((name) => !by.includes(name));
  if (!repeating) return [];
  return [
    `Each ${repeating} repeats the same people, so sum:${column} may count them many times. measures=rate gives them once.`,
  ];
}

/** A sum, a mean, a median or an extreme of a column, for each group of a selection. */
export async function measureColumn(
  view: TableView,
  selection: Selection,
  { name, of = '' }: Measure,
): Promise<ColumnMeasure> {
  const field = fieldOf(view.table, of);
  const scanned = await view.scan(planFor(view, selection, name, field)).catch((error: unknown) => {
    if (!(error instanceof TooManyGroups)) throw error;
    throw new Invalid(
      `Parameter measures: ${name}:${of} would hold more than ${grouped(MAX_VALUES)} values. Use fewer groups, or add a filter.`,
    );
  });
  const { kept } = applyVerdicts(scanned, selection.filters);
  const shown = keep(
    kept,
    new Uint8Array(kept.length).map((_, row) => Number(!isHidden(kept, row))),
  );
  const { firsts, all } = distributionsOf(shown, groupKeyNames(selection));
  const groupAt = groupReader(view.table, selection, shown);
  const names = firsts.length > 0 ? Object.keys(groupAt(0)) : [];
  const keyOf = (group: Row) => JSON.stringify(names.map((each) => group[each]));
  const isCoarse = all.map((values) => !!field.isAge && values.some(([age]) => typeof age !== 'number'));
  const results = all.map((values, at) => (values.length === 0 || isCoarse[at] ? null : STATISTICS[name].of(values)));
  const byGroup = new Map(results.map((result, at) => [keyOf(groupAt(firsts[at])), result]));
  return {
    name: `${name}_${of}`,
    column: columnOf(name, field),
    valueFor: (cell) => byGroup.get(keyOf(cell)) ?? null,
    cautions: [
      ...(isCoarse.includes(true) ? [COARSE_AGES] : []),
      ...(name === 'sum' ? repeatedPeopleCautions(view.table, selection, of) : []),
      ...(name === 'sum' && namesRunningTotal(of) ? [runningTotalCaution(of)] : []),
    ],
  };
}
