import { setImmediate as letOthersRun } from 'node:timers/promises';
import type { ByteSource } from '@vitalstream/scanner';
import { drain, fromPieces, PIECE_BYTES } from '../bytes';
import { convertedTable } from '../converted/rows';
import { type Found, pathIn, type Walk } from '../found';
import { LIMITS, TOO_MANY_COLUMNS } from '../limits';
import { fitsOf, isWhole, matchOf } from '../recognise';
import type { Head } from '../text/head';
import { explainUnknown } from '../unknown-header';
import { assumedColumns, checkAssumed, NAME_THE_COLUMNS } from './columns';
import { isStandardSql } from './detect';
import { COMMA, END, Lexer, SEMICOLON } from './lexer';
import { RowWriter } from './rows';
import { readStatement, skipStatement, type Target } from './statements';

/** Reads a dump as runs of INSERTs with the same table and columns. */
class Dump {
  private readonly lexer: Lexer;
  private readonly writer: RowWriter;
  /** The INSERT whose rows come next, if any. */
  private target?: Target;
  /** How that INSERT starts. A dump with one for each row repeats this, and comparing is faster than parsing. */
  private start?: { bytes: Uint8Array; lines: number; target: Target };

  constructor(
    head: Head,
    private readonly schemas: Map<string, string[]>,
  ) {
    this.lexer = new Lexer(head.path, head.from(0), isStandardSql(head.text));
    this.writer = new RowWriter(this.lexer);
  }

  /** Moves on to the next rows, and says where they belong. */
  async nextTarget(): Promise<Target | undefined> {
    const { lexer } = this;
    while (!this.target) {
      if (lexer.isLow) await lexer.fill();
      if (lexer.peek() === END) return undefined;
      if (!lexer.skipBlank()) this.startStatement();
    }
    return this.target;
  }

  /** The records of `run`, up to an INSERT into another table or other columns. */
  async *records(run: Target): AsyncGenerator<Buffer> {
    while ((await this.nextTarget()) === run) {
      await this.lexer.fill();
      this.copyRows(run);
      yield this.writer.take();
      await letOthersRun();
    }
  }

  private copyRows(run: Target): void {
    const { lexer, writer } = this;
    while (!lexer.isLow && writer.length < PIECE_BYTES && lexer.peek() !== END) {
      if (this.target === run) this.copyRow();
      else if (this.target) return;
      else if (!lexer.skipBlank()) this.startStatement();
    }
    if (this.target && lexer.peek() === END) throw lexer.expected('a row');
  }

  private copyRow(): void {
    const { lexer } = this;
    this.writer.copyRow();
    if (lexer.accept(COMMA)) return;
    this.target = undefined;
    if (lexer.accept(SEMICOLON)) return;
    if (!lexer.acceptWord(/^(?:on|as)$/i)) throw lexer.expected('a comma or a semicolon');
    skipStatement(lexer);
  }

  private startStatement(): void {
    const { lexer, start } = this;
    if (start && lexer.acceptBytes(start.bytes, start.lines)) {
      this.target = start.target;
      return;
    }
    const { at, line } = lexer;
    const target = readStatement(lexer, this.schemas);
    if (!target) return;
    const isSame = start?.target.table === target.table && String(start.target.columns) === String(target.columns);
    this.target = isSame ? start.target : target;
    this.start = {
      bytes: Uint8Array.from(lexer.bytes.subarray(at, lexer.at)),
      lines: lexer.line - line,
      target: this.target,
    };
  }
}

async function tableOf(
  path: string,
  { table, columns }: Target,
  body: ByteSource,
  { tables, schemas }: Walk,
): Promise<Found> {
  const named = columns ?? schemas.get(table.toLowerCase());
  const header = named ?? assumedColumns(table, tables);
  if (!header) {
    const why = `This table of an SQL dump names no columns, and is none of ${tables.map(({ name }) => name).join(', ')}. ${NAME_THE_COLUMNS}`;
    return { path, why };
  }
  if (header.length > LIMITS.columns) return { path, why: TOO_MANY_COLUMNS };
  const fits = fitsOf(header, tables);
  if (!isWhole(fits[0])) return { path, ...explainUnknown('a table of an SQL dump', [header], tables) };
  const found = convertedTable(path, matchOf(fits, []), { header, numbered: true }, body);
  return named ? found : checkAssumed(found, header);
}

export async function* findInDump(head: Head, walk: Walk): AsyncGenerator<Found> {
  const { path } = head;
  const dump = new Dump(head, walk.schemas);
  // A script without rows is read for its schemas alone. What it says in another dialect is no reason to refuse.
  const first = await dump.nextTarget().catch((error: unknown) => {
    if (!head.isAll || /\b(?:values?\s*\(|insert\s|from\s+stdin)/i.test(head.text)) throw error;
  });
  const runs = new Map<string, number>();
  for (let target = first; target; target = await dump.nextTarget()) {
    walk.countMember();
    const run = (runs.get(target.table) ?? 0) + 1;
    runs.set(target.table, run);
    const body = fromPieces(dump.records(target));
    yield await tableOf(pathIn(path, run === 1 ? target.table : `${target.table} (${run})`), target, body, walk);
    await drain(body);
  }
  if (runs.size === 0) yield { path, why: 'This SQL holds no INSERT, and so no rows. Dump the data too.', quiet: true };
}
