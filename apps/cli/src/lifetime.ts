import { messageOf } from '@vitalstream/errors';
import { log } from '@vitalstream/telemetry';

const STOP_GRACE_MS = 20_000;
const STOP_SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'];

let isExplained = false;

function explain(reason: string, stack?: string): void {
  isExplained = true;
  // Even a silent log says why it ends.
  log.level = 'error';
  log.error({ reason, stack }, 'ending');
}

function end(reason: string, stack?: string): never {
  explain(reason, stack);
  process.exit(1);
}

function logEveryEnd(): void {
  process.on('uncaughtException', (error) => end(messageOf(error), error?.stack));
  process.on('beforeExit', () => end('it was waiting for something that can no longer happen'));
  process.on('SIGXCPU', () => end('it has used up its limit of processor time (ulimit -t)'));
  process.on('exit', (code) => {
    // The stack shows which library called `process.exit`.
    if (!isExplained) explain(`exit code ${code}`, new Error().stack);
  });
  // A command ends when the reader of its output has gone, but a service has other work.
  for (const output of [process.stdout, process.stderr]) output.removeAllListeners('error').on('error', () => {});
}

/** Resolves at the first request to stop. Windows has no SIGTERM, so a parent may send the message `shutdown`. */
function askedToStop(): Promise<void> {
  return new Promise((resolve) => {
    let isStopping = false;
    const stop = (reason: string) => {
      if (isStopping) return;
      isStopping = true;
      log.info({ reason }, 'stopping');
      setTimeout(() => end(`the work in hand took over ${STOP_GRACE_MS / 1000} s to stop`), STOP_GRACE_MS).unref();
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.once(signal, () => stop(signal));
    process.on('message', (message) => message === 'shutdown' && stop('asked by its parent'));
  });
}

/** Runs a service until it is asked to stop. However else the process ends by itself, the log says why. */
export async function runUntilStopped(start: () => Promise<{ stop(): Promise<void> }>): Promise<void> {
  logEveryEnd();
  const stopping = askedToStop();
  try {
    // Stopping before it has started loses nothing, and the start may be waiting for a server.
    const started = await Promise.race([start(), stopping]);
    await stopping;
    await started?.stop();
  } finally {
    // The command prints an error that is thrown.
    isExplained = true;
  }
}
