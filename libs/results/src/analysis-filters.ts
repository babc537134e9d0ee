import { type CodedVector, countBy, type Frame, select, toRows, totalOf, where } from '@vitalstream/columns';
import type { Counts } from '@vitalstream/contract';
import {
  type Analysis,
  type Count,
  countsOf,
  findTable,
  isCount,
  isSmall,
  type Summary,
  summaryId,
  type Table,
} from '@vitalstream/declarations';
import {
  absentYearCautions,
  applyVerdicts,
  coverageColumnsOf,
  type Filter,
  filterCautions,
  FrameReader,
  type Parameters,
  type PartialYears,
  partialYearsOf,
  type Plan,
  type Unjudged,
  unjudgedRemarks,
  verdictKeys,
  verdictName,
} from '@vitalstream/query';
import { type Arguments, readArguments, valuesOf } from './parameters';
import type { Publication } from './publication';

const MAX_SUMMARY_ROWS = 2_000_000;

export type SavedAnswer = Pick<Counts, 'rows' | 'notes' | 'cautions' | 'leftOut' | 'partialYears'>;

/** What an analysis gets from the stored rows. */
export interface Scanned {
  /** The results of `scansFor`, by their ids. */
  summaries?: ReadonlyMap<string, Frame>;
  /** The answer to its saved query. */
  answer?: SavedAnswer;
}

const scanningFilters = ({ filters }: Arguments, { table }: Count): Filter[] =>
  filters.filter(({ parameter }) => parameter.scans?.table === table).map(({ filter }) => filter);

/**
 * The scans that a question to an analysis needs. A summary cannot be narrowed by a column that it lacks, so it is
 * counted anew from the stored rows, with those filters' verdicts as further columns.
 */
export function scansFor(
  analysis: Analysis,
  publication: Publication,
  typed: Parameters,
): { id: string; table: Table; plan: Plan }[] {
  const read = readArguments(analysis.parameters, typed, publication);
  return (analysis.summaries ?? []).filter(isCount).flatMap((count) => {
    const filters = scanningFilters(read, count);
    if (filters.length === 0) return [];
    const stored = [...count.by, ...Object.keys(count.where ?? {})].map((name) => [name, { stored: name }]);
    const plan = {
      filters: [],
      keys: { ...Object.fromEntries(stored), ...verdictKeys(filters) },
      maxGroups: MAX_SUMMARY_ROWS,
    };
    return { id: summaryId(count), table: findTable([publication.dataset], count.table).table, plan };
  });
}

/** Applies an analysis's filters for its `compute`, and keeps account of what they could not judge. */
export class AnalysisFilters {
  private readonly unjudged: Unjudged = { leftOut: {}, keptUnjudged: {} };
  private readonly accounted = new Set<string>();

  constructor(
    private readonly publication: Publication,
    private readonly read: Arguments,
    private readonly scanned?: Scanned,
  ) {}

  summary(summary: Summary): Frame {
    const filters = isCount(summary) ? scanningFilters(this.read, summary) : [];
    if (!isCount(summary) || filters.length === 0) return this.publication.summary(summary);
    const frame = this.scanned?.summaries?.get(summaryId(summary));
    if (!frame) throw new Error(`The filter on ${filters[0].column} needs a scan of ${summary.table}, and got none.`);
    return where(frame, summary.where ?? {}, [...summary.by, ...filters.map(verdictName)]);
  }

  /** The first frame that has a filter's column is the one in which what it leaves out is counted. */
  filter(frame: Frame): Frame {
    const reader = new FrameReader(frame);
    const columns = { ...frame.columns };
    const applying = this.read.filters.flatMap(({ filter, field, parameter }) => {
      if (!Object.hasOwn(frame.columns, parameter.scans ? verdictName(filter) : filter.column)) return [];
      if (!parameter.scans) {
        const { vector, verdicts } = reader.verdicts(field, filter);
        columns[verdictName(filter)] = { values: [...verdicts], codes: (vector as CodedVector).codes };
      }
      return filter;
    });
    if (applying.length === 0) return frame;
    const { kept, ...unjudged } = applyVerdicts({ ...frame, columns }, applying);
    for (const column of new Set(applying.map((filter) => filter.column))) {
      if (this.accounted.has(column)) continue;
      this.accounted.add(column);
      for (const kind of ['leftOut', 'keptUnjudged'] as const) {
        if (Object.hasOwn(unjudged[kind], column)) this.unjudged[kind][column] = unjudged[kind][column];
      }
    }
    const verdicts = applying.map(verdictName);
    return select(
      kept,
      Object.keys(frame.columns).filter((name) => !verdicts.includes(name)),
    );
  }

  /** `leftOut` is the analysis's own account, if it gives one. */
  remarks(table: Table, leftOut = this.unjudged.leftOut, minCell?: number): ReturnType<typeof unjudgedRemarks> {
    const remarks = unjudgedRemarks(table, { ...this.unjudged, leftOut }, minCell);
    const doubts = this.read.filters.flatMap(({ filter, field, parameter }) =>
      filterCautions(field, filter, valuesOf(parameter, this.publication)),
    );
    return { ...remarks, cautions: [...remarks.cautions, ...doubts] };
  }

  unjudgeable(frame: Frame): string[] {
    return this.read.filters.flatMap((only) => {
      const alone = new AnalysisFilters(this.publication, { ...this.read, filters: [only] }, this.scanned);
      alone.filter(frame);
      const { column } = only.filter;
      const { leftOut, keptUnjudged } = alone.unjudged;
      return (leftOut[column] ?? keptUnjudged[column]) === totalOf(frame) ? column : [];
    });
  }

  /** Of the years in a result's rows or, where it has none, of those that it is filtered to. */
  partialYears(table: Table, years?: Filter['values']): PartialYears {
    const { publication } = this;
    const by = coverageColumnsOf(table);
    const filters = this.read.filters.map(({ filter }) => filter);
    const none = { partialYears: [], cautions: [] };
    if (by.length === 0 || !(years || filters.some(({ column }) => column === 'year'))) return none;
    const count = countsOf(publication.dataset, table).find(
      (each) => !each.where && by.every((name) => each.by.includes(name)),
    );
    const frame = isSmall(publication.dataset, table)
      ? publication.frame(table.name)
      : count && publication.summary(count);
    if (!frame) return none;
    const shown = years ? [{ column: 'year', values: years, ranges: [] }] : [];
    const coverage = toRows(countBy(frame, by), 'count');
    const { partialYears, cautions } = partialYearsOf(table, publication, coverage, [...filters, ...shown]);
    return { partialYears, cautions: [...cautions, ...absentYearCautions(table, coverage, filters)] };
  }
}
