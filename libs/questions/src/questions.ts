import type { AnswerFormat, Counts, Profile } from '@vitalstream/contract';
import { type Analysis, findTable } from '@vitalstream/declarations';
import { fieldsOf, type Parameters, readQuery, splitOptions } from '@vitalstream/query';
import { present, type Publication, type PublishedTable, type Scanned, scansFor } from '@vitalstream/results';
import * as z from 'zod';
import type { QuestionKind } from './kinds';
import { profileTable } from './profile-table';
import { answerSaved } from './saved-queries';
import type { TableScanner } from './table-scanner';
import type { TableViews } from './table-views';

/** A question whose tables are found, and whose answer is still to be computed. */
export interface Prepared<Answer> {
  /** Names the publications that it rests on. The same question with the same key has the same answer. */
  key: string;
  format?: AnswerFormat;
  answer(signal: AbortSignal): Promise<Answer>;
}

const keyOf = (tables: readonly PublishedTable[]) => tables.map(({ publication }) => publication.manifest.id).join();

/** Questions that no summary foresaw, answered from the stored columns. */
export class Questions {
  constructor(
    private readonly views: TableViews,
    private readonly scanner: TableScanner,
  ) {}

  async prepare(kind: QuestionKind, name: string, parameters: Parameters): Promise<Prepared<Counts>> {
    return this.prepareFor(kind, await this.views.find(name), parameters);
  }

  private async prepareFor(
    kind: QuestionKind,
    asked: PublishedTable,
    parameters: Parameters,
  ): Promise<Prepared<Counts>> {
    const yielding = kind.yields?.(parameters).filter((name) => fieldsOf(asked.table).has(name)) ?? [];
    const shape = Object.entries(kind.options.shape).filter(([name]) => !yielding.includes(name));
    const schema = yielding.length > 0 ? z.object(Object.fromEntries(shape)) : kind.options;
    const [options, filters] = splitOptions(schema, parameters);
    const found = [asked];
    for (const name of kind.uses?.(asked.table, options) ?? [])
      found.push(...(await this.views.findIfAny(name, found)));
    const answer = async (signal: AbortSignal) => {
      const [view, ...others] = found.map((each) => this.views.view({ ...each, signal }));
      const query = await readQuery(view, options, filters, Object.keys(schema.shape));
      const run = this.scanner.runner(signal);
      return present(await kind.answer({ view, query, options, others, run }), query, asked, found.slice(1));
    };
    return { key: keyOf(found), format: options.format as AnswerFormat | undefined, answer };
  }

  async profile(name: string): Promise<Prepared<Profile>> {
    const found = await this.views.find(name);
    return { key: keyOf([found]), answer: (signal) => profileTable(this.scanner, { ...found, signal }) };
  }

  /** What an analysis needs from the stored rows for these parameters; undefined when its summaries are enough. */
  scansFor(analysis: Analysis, publication: Publication, parameters: Parameters) {
    const scans = scansFor(analysis, publication, parameters);
    const { query } = analysis;
    if (query) {
      const asked = { publication, table: findTable([publication.dataset], query.table).table };
      return async (signal: AbortSignal): Promise<Scanned> => ({
        answer: await answerSaved(query, publication, parameters, async (kind, all) =>
          (await this.prepareFor(kind, asked, all)).answer(signal),
        ),
      });
    }
    if (scans.length === 0) return undefined;
    return async (signal: AbortSignal): Promise<Scanned> => {
      const scanned = new Map();
      for (const { id, table, plan } of scans)
        scanned.set(id, await this.scanner.scan({ publication, table, signal }, plan));
      return { summaries: scanned };
    };
  }
}
