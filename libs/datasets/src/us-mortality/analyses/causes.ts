import { codesUnder, LEADING_CAUSE, RANKABLE_CAUSES, RANKABLE_GROUPS } from '@vitalstream/causes';
import { derive, totalOf } from '@vitalstream/columns';
import type { Analysis, Parameter } from '@vitalstream/declarations';
import { sum } from '@vitalstream/statistics';
import { countedRows, countMissing, countsOf, withShare } from '../../common/rows';
import { noteIfAny } from '../../common/wording';
import { coded, percent } from '../../kinds';
import { BY_CAUSE, BY_CAUSE_GROUP, DEATHS, deathsBy, deathTally, FILTERS } from './common';

const LEVEL: Parameter = {
  column: coded('Level', [
    ['code', 'Full code'],
    ['category', 'Category'],
  ]),
  description: 'Whether causes are full ICD-10 codes, or categories of three characters.',
  default: ['code'],
};

function causeRanking(declaration: Parameters<typeof deathTally>[0]): Analysis {
  return {
    ...deathTally(declaration),
    uses: ['icd10_titles', 'code_labels'],
    parameters: { ...FILTERS, level: LEVEL },
    compute({ filter, summary, parameters }) {
      const deaths = filter(summary(declaration.from));
      const atLevel = parameters.level?.includes('category')
        ? derive(deaths, 'cause', 'cause', (cause) => cause && String(cause).slice(0, 3))
        : deaths;
      return { rows: countedRows(atLevel, declaration.by, 'deaths') };
    },
  };
}

const leadingCauses: Analysis = {
  id: 'leading-causes',
  title: 'Leading causes of death',
  description: 'The causes that NCHS ranks, each with its share of all selected deaths, ranked or not.',
  needs: ['deaths'],
  summaries: [BY_CAUSE_GROUP, BY_CAUSE],
  parameters: FILTERS,
  columns: {
    cause: { ...LEADING_CAUSE, title: 'Cause' },
    deaths: DEATHS,
    share: percent('Share of all deaths'),
  },
  ranking: { by: 'deaths', limit: 15 },
  charts: [{ kind: 'bar', x: 'cause', y: ['deaths', 'share'], pick: true }],
  compute({ filter, summary }) {
    const deaths = filter(summary(BY_CAUSE_GROUP));
    const byGroup = countsOf(deaths, 'cause_113');
    const byCause = countsOf(filter(summary(BY_CAUSE)), 'cause');
    const rows = [
      ...RANKABLE_GROUPS.map((cause) => ({
        cause,
        deaths: sum(codesUnder(cause).map((code) => byGroup.get(code) ?? 0)),
      })),
      ...RANKABLE_CAUSES.map(([cause]) => ({ cause, deaths: byCause.get(cause) ?? 0 })),
    ].filter((row) => row.deaths > 0);
    return {
      rows: withShare(rows, 'deaths', totalOf(deaths)),
      cautions: noteIfAny(
        countMissing(deaths, 'cause_113'),
        'death',
        (some) => `The total behind the shares includes ${some} without a cause group, which the ranking needs.`,
      ),
    };
  },
};

export const CAUSES: Analysis[] = [
  leadingCauses,
  causeRanking({
    id: 'top-causes',
    title: 'Top causes of death by sex',
    description: 'The commonest pairs of sex and underlying cause. A cause counts whether or not it has a title.',
    from: BY_CAUSE,
    by: ['sex', 'cause'],
    ranking: { by: 'deaths', limit: 20 },
    charts: [{ kind: 'bar', x: 'cause', y: ['deaths'], series: 'sex' }],
  }),
  causeRanking({
    id: 'pending-investigation-causes',
    title: 'Causes of deaths under investigation',
    description: 'The underlying causes of deaths whose manner was still pending investigation.',
    from: deathsBy(['cause'], { manner: ['4'] }),
    by: ['cause'],
    ranking: { by: 'deaths' },
    charts: [{ kind: 'bar', x: 'cause', y: ['deaths'] }],
  }),
];
