import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const START_MS = 180_000;

/** How to run a server, as a process and in a container alike. */
export interface Recipe {
  name: string;
  host: string;
  port: number;
  /** Holds its configuration, and its data. */
  folder: string;
  /** Contents by path. */
  files: Record<string, string>;
  /** `home` is the folder of its jars or its executable. */
  command(home: string): string[];
  /** Fetches what a process needs, and returns its home. */
  install(): Promise<string>;
  image: { name: string; home: string };
}

/** A process, or a container. */
export interface Runner {
  start(): Promise<void>;
  signal(signal: NodeJS.Signals): Promise<void>;
  /** Without warning, keeping its data. */
  kill(): Promise<void>;
  /** The end of its output, if it has exited. */
  exitLog(): Promise<string | undefined>;
  dispose(): Promise<void>;
}

function isListening({ host, port }: Recipe): Promise<boolean> {
  const socket = net.connect(port, host);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** A server that a suite can take away and bring back, at the same address and with its data. */
export class Server {
  readonly address: string;

  constructor(
    private readonly recipe: Recipe,
    private readonly runner: Runner,
  ) {
    this.address = `${recipe.host}:${recipe.port}`;
  }

  /** Each of these servers opens its port last. */
  async start(): Promise<void> {
    await this.runner.start();
    for (const deadline = Date.now() + START_MS; !(await isListening(this.recipe)); await sleep(200)) {
      const log = await this.runner.exitLog();
      if (log !== undefined) throw new Error(`${this.recipe.name} exited:\n${log}`);
      if (Date.now() > deadline) throw new Error(`${this.recipe.name} did not start within ${START_MS / 1000} s.`);
    }
  }

  kill = () => this.runner.kill();
  freeze = () => this.runner.signal('SIGSTOP');
  thaw = () => this.runner.signal('SIGCONT');
  dispose = () => this.runner.dispose();
}
