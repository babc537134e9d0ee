import type { Counts } from '@vitalstream/contract';
import type { SavedQuery } from '@vitalstream/declarations';
import type { Parameters } from '@vitalstream/query';
import type { Publication, SavedAnswer } from '@vitalstream/results';
import { EXCESS, QUERY, type QuestionKind } from './kinds';

const ROUTES = { query: QUERY, excess: EXCESS };

/** Asks an analysis's saved query, with the parameters that were typed in place of its own of the same name. */
export async function answerSaved(
  { table, route, parameters, forEach }: SavedQuery,
  publication: Publication,
  typed: Parameters,
  ask: (kind: QuestionKind, parameters: Parameters) => Promise<Counts>,
): Promise<SavedAnswer | undefined> {
  const years = publication.available(table, 'year').map(Number);
  if (years.length === 0) return undefined;
  const given = Object.entries(typed).filter(([, text]) => text !== '');
  const all = { ...parameters(Math.max(...years)), ...Object.fromEntries(given) };
  if (!forEach) return ask(ROUTES[route], all);
  const answers: Counts[] = [];
  for (const value of forEach.values) {
    const answer = await ask(ROUTES[route], { ...all, [forEach.parameter]: value });
    answers.push({ ...answer, rows: answer.rows.map((row) => ({ ...row, [forEach.column]: value })) });
  }
  const joined = (field: 'notes' | 'cautions') => [...new Set(answers.flatMap((answer) => answer[field]))];
  return {
    ...answers[0],
    rows: answers.flatMap(({ rows }) => rows),
    notes: joined('notes'),
    cautions: joined('cautions'),
  };
}
