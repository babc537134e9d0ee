// Partitions. The whole trial runs in a network namespace of its own, so the machine's firewall and routes stay as they
// are. In there each service runs under a group id of its own, by which nftables tells its connections from the others'.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';

const NAME_VARIABLE = 'FAULTS_NETWORK_NAMESPACE';
const FIRST_GROUP = 61_000;

export const PARTITIONS_NEED = 'Partitions need Linux, root, iproute2 and nftables.';

const ip = (args: string[]) => execFileSync('ip', args, { encoding: 'utf8', stdio: 'pipe' });
const newName = () => `vitalstream-faults-${process.pid}`;

/** Whether this process may make a namespace, and rules in it. */
export function canPartition(): boolean {
  const name = newName();
  if (spawnSync('ip', ['netns', 'add', name]).status !== 0) return false;
  const { status } = spawnSync('ip', ['netns', 'exec', name, 'nft', 'list', 'ruleset']);
  ip(['netns', 'delete', name]);
  return status === 0;
}

/** Runs this program again in a new namespace, and returns its exit code. It passes `signals` on. */
export async function rerunInNamespace(signals: readonly NodeJS.Signals[]): Promise<number> {
  const name = newName();
  let child: ReturnType<typeof spawn>;
  for (const signal of signals) process.on(signal, () => child?.kill(signal));
  ip(['netns', 'add', name]);
  try {
    ip(['-n', name, 'link', 'set', 'lo', 'up']);
    // A container would be on the machine's network.
    const env = { ...process.env, [NAME_VARIABLE]: name, TEST_SERVERS: 'processes' };
    child = spawn('ip', ['netns', 'exec', name, ...process.argv], { env, stdio: 'inherit' });
    return (await once(child, 'exit'))[0] ?? 1;
  } finally {
    ip(['netns', 'delete', name]);
  }
}

export class Network {
  private groups = 0;
  private cuts = 0;

  private constructor(private readonly name: string) {}

  /** The namespace that `rerunInNamespace` made for this process, if it did. */
  static current(): Network | undefined {
    const name = process.env[NAME_VARIABLE];
    return name ? new Network(name) : undefined;
  }

  /** A group id, and the command that runs a process under it. */
  newMember(): { group: number; wrap: string[] } {
    const group = FIRST_GROUP + this.groups++;
    return { group, wrap: ['setpriv', '--regid', `${group}`, '--clear-groups'] };
  }

  /**
   * Drops every packet between a member and these `host:port` addresses, in both directions and without a word to
   * either side. The function that it returns mends the cut, and says how many packets were dropped.
   */
  cut(group: number, addresses: readonly string[]): () => number {
    const table = `cut${this.cuts++}`;
    const servers = addresses.map((address) => address.replace(':', ' . ')).join(', ');
    const [toServer, fromServer] = ['ip daddr . tcp dport . tcp sport', 'ip saddr . tcp sport . tcp dport'];
    this.nft(`table ip ${table} {
      set connections { type ipv4_addr . inet_service . inet_service; flags dynamic; }
      counter dropped {}
      chain leaving {
        type filter hook output priority 0;
        meta skgid ${group} ip daddr . tcp dport { ${servers} } add @connections { ${toServer} }
      }
      chain arriving {
        type filter hook input priority 0;
        ${toServer} @connections counter name dropped drop
        ${fromServer} @connections counter name dropped drop
      }
    }`);
    return () => {
      const counter = this.nft(`list counter ip ${table} dropped`);
      this.nft(`delete table ip ${table}`);
      return Number(/packets (\d+)/.exec(counter)[1]);
    };
  }

  private nft(commands: string): string {
    return ip(['netns', 'exec', this.name, 'nft', commands]);
  }
}
