import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Bucket } from '@vitalstream/bucket';
import { Ledger, Rereading } from '@vitalstream/ledger';
import { BUCKET, pause, Routines, SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';

const LOOK_MS = 2000;
const REST_PER_FILE_MS = 1;
const REST_PER_UNREAD_FILE_MS = 3;

/** Has files read again that a release or a schema reads more of. A command that runs once sees to that itself. */
@Injectable()
export class StaleFiles implements OnApplicationBootstrap {
  constructor(
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(Rereading) private readonly rereading: Rereading,
    @Inject(BUCKET) private readonly bucket: Bucket | null,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(Routines) private readonly routines: Routines,
  ) {}

  onApplicationBootstrap(): void {
    if (!this.bucket && !this.settings.demo) return;
    this.routines.every('looking for stale files', LOOK_MS, async () => {
      await this.rereading.queueStale();
      // A look passes over every entry, and while thousands of files are loading it reads most of them again.
      const [files, unread] = [(await this.ledger.all()).length, await this.ledger.estimateUnread()];
      await pause(REST_PER_FILE_MS * files + REST_PER_UNREAD_FILE_MS * unread, this.routines.signal);
    });
  }
}
