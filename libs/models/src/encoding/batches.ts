import { concat, decodeFrame, encodeFrame, type Frame, trim, where } from '@vitalstream/columns';
import type { Model, Tables } from '@vitalstream/declarations';
import { isOneHot } from '../candidates';
import { computedExamples } from './computed-examples';
import type { Examples } from './examples';
import { oneHotExamples } from './one-hot-examples';
import { packRows } from './packed-rows';

/** The columns of its table that a model trains on. */
export const columnsOf = (model: Model): string[] => [...model.inputs, model.target];

export const labelledRows = (model: Model, frame: Frame): Frame =>
  where(frame, { [model.target]: model.classes }, columnsOf(model));

/** What a model needs of some of its table's rows, in the compact form in which it waits for the rest. */
export function batchOf(model: Model, frames: Iterable<Frame>): Uint8Array {
  return encodeFrame(trim(concat(Array.from(frames, (frame) => labelledRows(model, frame)))));
}

/** The same for any cut of the rows into batches, in any order. It empties `batches`, so that their memory is freed. */
export function examplesFrom(model: Model, batches: Uint8Array[], tables: Tables): Examples {
  if (model.candidates.every(isOneHot)) return oneHotExamples(model, packRows(batches, columnsOf(model)));
  return computedExamples(model, concat(batches.splice(0).map(decodeFrame)), tables);
}
