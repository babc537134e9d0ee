import { distinct, type Frame, where } from '@vitalstream/columns';
import { type Dataset, isCount, summariesOf } from '@vitalstream/declarations';
import { addSummaries, type Summaries } from './count';
import { latestOfEachKey } from './deduplicate';

/** One load's rows in one shard. */
export interface LoadShard {
  table: string;
  frame: Frame;
  /** Its place among the loads of the last publication and of the next; -1 where it is not one of them. */
  before: number;
  after: number;
}

function summarise(dataset: Dataset, segments: readonly LoadShard[], when: 'before' | 'after'): Summaries {
  const ordered = segments.filter((segment) => segment[when] >= 0).sort((a, b) => a[when] - b[when]);
  const tables = Object.fromEntries(
    dataset.tables.map((table) => {
      const files = ordered.filter((segment) => segment.table === table.name).map(({ frame }) => frame);
      return [table.name, latestOfEachKey(table, files)];
    }),
  );
  return Object.fromEntries(
    [...summariesOf(dataset)].flatMap(([id, summary]) => (isCount(summary) ? [] : [[id, summary.summarise(tables)]])),
  );
}

/**
 * What to add to a data set's summaries for one shard. Summaries add up over the values of the shard column, so only
 * the values in the loads that came, went or changed places are summarised, as they were and as they are.
 */
export function shardChange(dataset: Dataset, shardBy: string, segments: readonly LoadShard[]): Summaries {
  const kept = segments.filter(({ before, after }) => before >= 0 && after >= 0);
  const [was, is] = (['before', 'after'] as const).map((when) => kept.toSorted((a, b) => a[when] - b[when]));
  const inPlace = new Set(was.filter((segment, at) => segment === is[at]));
  const stays = (segment: LoadShard) => inPlace.has(segment);
  const changed = segments.filter((segment) => !stays(segment));
  const touched = inPlace.size === 0 ? [] : changed.flatMap(({ frame }) => distinct(frame, shardBy));
  const narrowed = segments.map((segment) =>
    stays(segment) ? { ...segment, frame: where(segment.frame, { [shardBy]: touched }) } : segment,
  );
  const added = summarise(dataset, narrowed, 'after');
  const isFirst = segments.every(({ before }) => before < 0);
  return isFirst ? added : addSummaries([added], [summarise(dataset, narrowed, 'before')]);
}
