import { destination, pino } from 'pino';

export interface LogEntry {
  level: string;
  msg: string;
  file?: string;
  reason?: string;
  stack?: string;
}

// A full disk under the log must not stop the service.
const standardError = destination({ fd: 2, sync: true }).on('error', () => {});
let write = (line: string): unknown => standardError.write(line);

/** JSON lines on standard error. Log names, ids and counts; never what a record holds, a query string or a secret. */
export const log = pino(
  { base: undefined, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
  { write: (line: string) => void write(line) },
);

/** Hands every later entry to `show`, in place of writing it. */
export function divertLog(show: (entry: LogEntry) => void): void {
  write = (line) => show(JSON.parse(line));
}
