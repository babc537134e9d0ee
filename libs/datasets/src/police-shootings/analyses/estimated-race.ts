import { toRows } from '@vitalstream/columns';
import type { Analysis } from '@vitalstream/declarations';
import { sum } from '@vitalstream/statistics';
import { counted } from '@vitalstream/values';
import { countsOf } from '../../common/rows';
import { count, decimal } from '../../kinds';
import { SHOOTING_COLUMNS } from '../shootings';
import { FILTERS, victimsOfRace } from './common';

export const estimatedRace: Analysis = {
  id: 'estimated-race',
  title: 'Estimated race where none is recorded',
  subject: 'Recorded and estimated race of victims of fatal police shootings',
  description:
    "Victims of each recorded race, beside the sum of the race model's probabilities over the victims without one.",
  needs: ['shootings'],
  uses: ['place_race', 'place_income', 'place_poverty', 'place_education'],
  model: 'race',
  // Its filters can narrow it to one victim, whose prediction it then is.
  personal: true,
  parameters: FILTERS,
  columns: {
    race: SHOOTING_COLUMNS.race,
    recorded: count('Recorded'),
    estimated: decimal('Estimated among the unrecorded'),
  },
  ranking: { by: 'recorded' },
  charts: [{ kind: 'bar', x: 'race', y: ['recorded', 'estimated'] }],
  compute(input) {
    const { tables, filter, parameters, model } = input;
    const recorded = countsOf(filter(tables.frame('shootings')), 'race');
    const predictions = model!.predict(toRows(victimsOfRace(input, null)));
    const races = SHOOTING_COLUMNS.race.choices!.filter((race) => parameters.race?.includes(race) ?? true);
    const rows = races.map((race) => ({
      race,
      recorded: recorded.get(race) ?? 0,
      // Sorted, so that the order of the rows cannot change the rounding.
      estimated: sum(predictions.map(({ probabilities }) => probabilities[String(race)] ?? 0).sort((a, b) => a - b)),
    }));
    return {
      rows: rows.filter((row) => row.recorded > 0 || row.estimated > 0),
      summary: { unrecorded: predictions.length },
      cautions: [
        `No race is recorded for ${counted(predictions.length, 'victim')}. The estimates are for them alone, and ` +
          'assume that they resemble the others. They are totals, and say nothing reliable about any one person.',
      ],
    };
  },
};
