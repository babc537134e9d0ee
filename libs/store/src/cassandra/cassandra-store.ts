import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, Unavailable } from '@vitalstream/errors';
import type { Settings } from '@vitalstream/settings';
import type { Registers, ResultRows, Store, StoreTable } from '../store';
import { bytePaging, textPaging } from './pages';
import { CassandraRegisters } from './registers';
import { CassandraResultRows } from './result-rows';
import { ensureSchema, FORMAT_REGISTER } from './schema';
import { findDataCenter, Session } from './session';
import { CassandraTable } from './table';

const CHECK_MS = 3000;

export class CassandraStore implements Store {
  readonly registers: Registers;
  readonly documents: StoreTable<string>;
  readonly results: StoreTable<string>;
  readonly resultRows: ResultRows;
  readonly blobs: StoreTable<Uint8Array>;

  private constructor(
    private readonly session: Session,
    keyspace: string,
  ) {
    this.registers = new CassandraRegisters(session, keyspace);
    this.documents = new CassandraTable(session, `"${keyspace}".documents`, textPaging);
    this.results = new CassandraTable(session, `"${keyspace}".results`, textPaging);
    this.resultRows = new CassandraResultRows(session, keyspace);
    this.blobs = new CassandraTable(session, `"${keyspace}".blobs`, bytePaging);
  }

  static async open(settings: Settings, { readOnly = false } = {}): Promise<CassandraStore> {
    const session = new Session(settings, await findDataCenter(settings));
    try {
      await session.connect();
      await ensureSchema(session, settings, readOnly);
      return new CassandraStore(session, settings.namespace);
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  async check(): Promise<void> {
    const late = sleep(CHECK_MS, undefined, { ref: false }).then(() => {
      throw this.session.unavailable(`no answer within ${CHECK_MS / 1000} s`);
    });
    await Promise.race([this.registers.get(...FORMAT_REGISTER), late]).catch((error) => {
      throw new Unavailable(messageOf(error));
    });
  }

  close(): Promise<void> {
    return this.session.close();
  }
}
