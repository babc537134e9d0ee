import type { Catalogue } from '@vitalstream/declarations';
import type { Task } from '@vitalstream/workers';
import { applyChange } from './apply-change';
import { defaultResults } from './default-results';
import { decodeVectors, mergeEncodedScans, possibleValues, scanLoan } from './scan-tasks';
import { filterRows, formatRows, sketchPart } from './table-tasks';

export const RESULT_TASKS: readonly Task<never, unknown, Catalogue>[] = [
  applyChange,
  defaultResults,
  decodeVectors,
  possibleValues,
  scanLoan,
  mergeEncodedScans,
  filterRows,
  formatRows,
  sketchPart,
];
