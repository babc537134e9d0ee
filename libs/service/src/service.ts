import type { Type } from '@nestjs/common';

/** A server or a disk that a service talks to. */
export type Dependency = 'bus' | 'store' | 'bucket';

/** What a service's `main.ts` tells the host, which runs it alone or beside the others. */
export interface Service {
  module: Type;
  uses: readonly Dependency[];
  /** What must answer for the service to start, and for `/readyz` to be 200. Without it, all that the service uses. */
  readyWith?: readonly Dependency[];
  /** Whether worker threads start with the process. Otherwise they start at the first task. */
  warmThreads: boolean;
}
