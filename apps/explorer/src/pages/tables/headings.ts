import type { Counts, DatasetInfo } from '@vitalstream/contract';
import type { View } from '../../charts/chart';
import type { Labeller } from '../../state/labels';
import { uncapitalise } from '../../text/format';
import { type Headings, headingsOf } from '../../text/title';
import { yearsIn, yearsKept } from '../../text/years';
import { describeMeasure, titleOfField } from './measures';
import { figureColumnOf, measureOf, type Question, settledOptions } from './question';

const MAX_SELECTION = 160;

/** By the id of the view; `chart` serves the table too. */
const SUBJECTS: Record<string, Record<string, { subject: string; unit?: string }>> = {
  excess: {
    chart: { subject: 'Observed and expected deaths' },
    excess: { subject: 'Excess deaths', unit: 'Deaths beyond those expected' },
    percent: { subject: 'Excess deaths', unit: 'As a percentage of the expected deaths' },
    map: { subject: 'Excess deaths', unit: 'As a percentage of the expected deaths' },
  },
  'life-table': {
    chart: {
      subject: 'Survival to each age',
      unit: 'Of 100,000 born, if the period’s death rates held throughout life',
    },
    ex: { subject: 'Life expectancy at each age', unit: 'Years still to live' },
    mx: { subject: 'Death rate at each age', unit: 'Deaths per person a year' },
  },
};

function subjectOf(question: Question, answer: Counts, view: View | undefined) {
  const { table, kind, by } = question;
  if (kind in SUBJECTS) return SUBJECTS[kind][view?.id ?? 'chart'];
  const measure = measureOf(question);
  // The mean of one row is that row's figure.
  const isPlain = measure.includes(':') && answer.rows.every((row) => row['count'] === 1);
  const { subject, unit } = describeMeasure(table, isPlain ? measure.split(':')[1] : measure);
  if (kind === 'trend')
    return { subject: `Trend in ${measure.endsWith('rate') ? 'the ' : ''}${uncapitalise(subject)}`, unit };
  const part = by.includes('year') && ['month', 'week'].find((name) => by.includes(name));
  return { subject: part && measure === 'count' ? `${part}ly ${uncapitalise(subject)}` : subject, unit };
}

function yearsOf({ table, kind, filters }: Question, answer: Counts, view: View | undefined): number[] {
  const drawn = yearsIn(view?.data.rows ?? answer.rows);
  if (drawn.length > 0) return drawn;
  // These span other years than the table does, which the subtitle gives.
  if (kind === 'excess' || filters.some(({ field, values }) => field.takes === 'dates' && values.length > 0)) return [];
  return filters
    .filter(({ field }) => field.name === 'year')
    .reduce((years, { values, exclude }) => yearsKept(years, values, exclude), table.years ?? []);
}

const ofSelection = (subject: string) =>
  /^(\w+ly )?deaths$/i.test(subject) ? `Selected ${uncapitalise(subject)}` : `${subject} (selected deaths)`;

/** A long list of an export's filters loses the words for its codes, and then its end. The notes have all of it. */
function shortened(selection: string): string {
  const codes =
    selection.length > MAX_SELECTION ? selection.replaceAll(/(?<=[A-Z]\d[\d.]+) \([^()]*\)/g, '') : selection;
  return codes.length > MAX_SELECTION ? `${codes.slice(0, MAX_SELECTION)}… (see the notes)` : codes;
}

export function questionHeadings(
  dataset: DatasetInfo,
  question: Question,
  answer: Counts,
  view: View | undefined,
  labelOf: Labeller,
): Headings {
  const { table, kind, by, filters } = question;
  const { subject, unit } = subjectOf(question, answer, view);
  const { from, to } = settledOptions(question);
  const years = yearsOf(question, answer, view);
  const isTime = (name: string) => name === 'year' || (by.includes('year') && (name === 'month' || name === 'week'));
  const selection = shortened(table.selection?.join('. ') ?? '');
  const isPooled = years.length > 1 && !by.includes('year') && kind !== 'trend' && kind !== 'excess';
  const isMeanOfFigures =
    measureOf(question).startsWith('mean:') &&
    figureColumnOf(table) &&
    answer.rows.some((row) => Number(row['count']) > 1);
  return headingsOf({
    subject: selection ? ofSelection(subject) : subject,
    conditions: filters
      .filter(({ values }) => values.length > 0)
      .map(({ field, values, exclude }) => ({
        ...field,
        exclude,
        labels: values.map((value) => labelOf(field, value)),
      })),
    by: by.filter((name) => !isTime(name)).map((name) => titleOfField(table, name)),
    place: dataset.place,
    years,
    details: [
      unit,
      kind === 'excess' && (to ? `From ${from} to ${to}` : `From ${from} on`),
      isPooled && 'The years are taken together',
      isMeanOfFigures && 'Each figure is an unweighted mean of several rows',
      selection && `Selected by ${selection}`,
      isPooled && by.includes(table.roles.country ?? '') && 'Each country has those of the years that it reported',
      table.own && !table.source && `Table: ${table.title}`,
    ],
  });
}
