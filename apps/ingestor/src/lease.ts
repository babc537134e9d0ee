import { type FileVersion, type Ledger, refuse } from '@vitalstream/ledger';

const LEASE_MS = 8000;

export function isFree({ phase, lease }: FileVersion, owner: string): boolean {
  return phase === 'waiting' || (phase === 'reading' && (!lease || lease.owner === owner || lease.until < Date.now()));
}

/** How many processes have ended over a free version. One that stops in good order gives its lease back. */
export function crashesOf({ lease, crashes = 0 }: FileVersion, owner: string): number {
  const isOurs = lease?.owner === owner && lease.until - LEASE_MS >= performance.timeOrigin;
  return lease && !isOurs ? crashes + 1 : crashes;
}

/** The file was replaced or deleted, or another ingestor took it over. */
export class LeaseLost extends Error {}

/** One ingestor's right to read one version of a file. Taking it over starts afresh, which fences the last owner off. */
export class Lease {
  private constructor(
    private readonly ledger: Ledger,
    readonly file: string,
    readonly version: FileVersion,
    private readonly owner: string,
  ) {}

  static async take(ledger: Ledger, file: string, seen: FileVersion, owner: string): Promise<Lease | undefined> {
    const taken = await ledger.advance(file, seen, (version, entry) => {
      if (!isFree(version, owner)) return undefined;
      const lease = { owner, until: Date.now() + LEASE_MS };
      return {
        ...entry,
        latest: {
          ...version,
          crashes: crashesOf(version, owner) || undefined,
          phase: 'reading',
          starts: version.starts + 1,
          lease,
          bytesRead: 0,
          loads: [],
          warnings: [],
        },
      };
    });
    return taken?.latest && new Lease(ledger, file, taken.latest, owner);
  }

  /** Stores the progress, as `read` gives it at the time of writing, and renews the lease. */
  report(read: () => Partial<FileVersion>): Promise<void> {
    return this.change(() => ({ ...read(), lease: { owner: this.owner, until: Date.now() + LEASE_MS } }));
  }

  seal(progress: Partial<FileVersion>): Promise<void> {
    return this.change(() => ({ ...progress, phase: 'sealed', lease: undefined, progressedAt: Date.now() }));
  }

  /** A schema has no rows to admit or publish, and is done with once it is stated. */
  async settleSchema(table: string, progress: Partial<FileVersion>): Promise<void> {
    await this.ledger.advance(this.file, this.version, (version, entry) => {
      const latest: FileVersion = { ...version, ...progress, phase: 'admitted', lease: undefined, schemaOf: table };
      return { ...entry, latest, earlier: undefined };
    });
  }

  refuse(cause: unknown, progress: Partial<FileVersion>): Promise<void> {
    return refuse(this.ledger, this.file, this.version, cause, progress);
  }

  /** Lets any ingestor start again at once. */
  release(): Promise<void> {
    return this.change(() => ({ lease: undefined }));
  }

  private async change(changes: () => Partial<FileVersion>): Promise<void> {
    const changed = await this.ledger.advance(this.file, this.version, (version, entry) => ({
      ...entry,
      latest: { ...version, ...changes() },
    }));
    if (!changed) throw new LeaseLost();
  }
}
