import { clean } from '@vitalstream/cleaning';
import { RATE_TASKS } from '@vitalstream/rates';
import { RESULT_TASKS } from '@vitalstream/results';
import { SUMMARY_TASKS } from '@vitalstream/summaries';
import { taskRunner } from '@vitalstream/workers';
import { BUILT_IN } from './catalogue';

const TASKS = [clean, ...SUMMARY_TASKS, ...RESULT_TASKS, ...RATE_TASKS];

export default taskRunner(BUILT_IN, async (name) => {
  const isNamed = (task: { name: string }) => task.name === name;
  return TASKS.find(isNamed) ?? (await import('@vitalstream/models')).MODEL_TASKS.find(isNamed);
});
