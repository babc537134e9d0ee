import { derive, where } from '@vitalstream/columns';
import type { Analysis, Chart } from '@vitalstream/declarations';
import { countedRows, countMissing } from '../../common/rows';
import { noteIfAny } from '../../common/wording';
import { text } from '../../kinds';
import { firstNameOf } from '../names';
import { SHOOTING_COLUMNS } from '../shootings';
import { missingRaceCautions, victimAnalysis, VICTIMS } from './common';

const bars = (x: string): Chart => ({ kind: 'bar', x, y: ['victims', 'share'], pick: true });

function victimsBy(
  column: keyof typeof SHOOTING_COLUMNS,
  about: Pick<Analysis, 'id' | 'title' | 'description'> & Partial<Pick<Analysis, 'subject' | 'charts'>>,
): Analysis {
  return victimAnalysis({
    columns: { [column]: SHOOTING_COLUMNS[column], victims: VICTIMS },
    ranking: { by: 'victims' },
    charts: [bars(column)],
    count: (victims) => ({
      rows: countedRows(victims, [column], 'victims'),
      cautions: column === 'race' ? missingRaceCautions(victims) : [],
    }),
    ...about,
  });
}

export const COUNTS: Analysis[] = [
  victimsBy('state', {
    id: 'victims-by-state',
    title: 'Victims by state',
    subject: 'Victims of fatal police shootings by state',
    description: 'People killed in each state, whatever its population.',
    charts: [bars('state'), { kind: 'map', map: 'us-states', x: 'state', y: ['victims'] }],
  }),
  victimsBy('race', {
    id: 'victims-by-race',
    title: 'Victims by race',
    subject: 'Victims of fatal police shootings by race',
    description: 'People killed, by recorded race. Those without one are a group of their own.',
  }),
  victimsBy('gender', {
    id: 'victims-by-gender',
    title: 'Victims by gender',
    subject: 'Victims of fatal police shootings by gender',
    description: 'People killed, by gender.',
  }),
  victimsBy('manner', {
    id: 'victims-by-manner',
    title: 'Victims by manner of death',
    subject: 'Victims of fatal police shootings by manner of death',
    description: "People who were shot, or both shot and tasered. Version 2 of the Post's file does not say.",
  }),
  victimsBy('weapon', {
    id: 'victims-by-weapon',
    title: 'Victims by weapon',
    subject: 'Victims of fatal police shootings by weapon',
    description: 'People killed, by what they were armed with. A blank is missing, not unarmed.',
  }),
  victimsBy('body_camera', {
    id: 'body-camera',
    title: 'Body cameras',
    subject: 'Fatal police shootings with and without a body camera',
    description: "People killed, by whether an officer's body camera was reported to be recording.",
  }),
  victimsBy('mental_illness', {
    id: 'mental-illness',
    title: 'Signs of mental illness',
    subject: 'Victims of fatal police shootings with and without signs of mental illness',
    description: 'People killed, by whether they were reported to show signs of mental illness.',
  }),
  victimAnalysis({
    id: 'first-names',
    title: 'First names of victims',
    subject: 'First names of victims of fatal police shootings',
    description: 'People killed, by the first word of their name. Shares are of those whose first name is known.',
    columns: { first_name: text('First name'), victims: VICTIMS },
    ranking: { by: 'victims' },
    charts: [bars('first_name')],
    personal: true,
    count(victims) {
      const named = derive(victims, 'first_name', 'name', firstNameOf);
      return {
        rows: countedRows(where(named, { first_name: (name) => name !== null }), ['first_name'], 'victims'),
        cautions: noteIfAny(countMissing(named, 'first_name'), 'victim', (some) => `Left out: ${some} without a name.`),
      };
    },
  }),
];
