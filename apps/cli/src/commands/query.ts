import type { Counts } from '@vitalstream/contract';
import { parametersOf } from '@vitalstream/query';
import { QUESTION_KINDS } from '@vitalstream/questions';
import type { Settings } from '@vitalstream/settings';
import { readStore } from '../local';
import { questionsOn, UNTIL_DONE } from '../local-questions';
import { pairsOf, printAnswer } from '../print-answer';
import type { Format, Place } from '../program';
import { Remote } from '../remote';

/** Asks a table a question of the kind that has this name, as its route and its command do. */
export async function ask(
  name: string,
  table: string,
  parameters: string[],
  settings: Settings,
  { url, format }: Place & { format: Format | 'parquet' },
): Promise<void> {
  const pairs = pairsOf(parameters);
  const kind = QUESTION_KINDS.find((each) => each.name === name)!;
  const answer = url
    ? await new Remote(url, settings.token).call<Counts>(['tables', table, name], { query: pairs })
    : await readStore(settings, async (store) => {
        const question = await questionsOn(store, settings).questions.prepare(kind, table, parametersOf(pairs));
        return question.answer(UNTIL_DONE);
      });
  await printAnswer(answer, format);
}
