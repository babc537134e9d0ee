import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { DRIVER } from './driver';

const SOURCE = `
  const { parentPort, workerData: { driver, file } } = require('node:worker_threads');
  const database = new (require(driver).DatabaseSync)(file, { timeout: 1000 });
  parentPort.on('message', (sql) => {
    try {
      database.exec('PRAGMA synchronous = NORMAL');
      parentPort.postMessage({ value: Object.values(database.prepare(sql).get() ?? {})[0] });
    } catch ({ message, errcode }) {
      parentPort.postMessage({ error: { message, errcode } });
    }
  });`;

/** Runs slow statements on another thread, so that the one that answers requests does not wait. One at a time. */
export class SqlThread {
  private thread?: Worker;

  constructor(private readonly file: string) {}

  /** Returns the first value of the first row. */
  async run(sql: string): Promise<unknown> {
    const workerData = { driver: DRIVER, file: this.file };
    this.thread ??= new Worker(SOURCE, { eval: true, workerData }).on('error', () => (this.thread = undefined));
    const { thread } = this;
    thread.ref();
    thread.postMessage(sql);
    const [{ value, error }] = await once(thread, 'message').finally(() => thread.unref());
    if (error) throw Object.assign(new Error(), error);
    return value;
  }

  async end(): Promise<void> {
    await this.thread?.terminate();
  }
}
