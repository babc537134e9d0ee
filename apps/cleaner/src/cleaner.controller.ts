import { Controller, Inject } from '@nestjs/common';
import type { Message } from '@vitalstream/bus';
import type { Heads } from '@vitalstream/messages';
import { OnMessage } from '@vitalstream/service';
import { Cleaner } from './cleaner';

@Controller()
export class CleanerController {
  constructor(@Inject(Cleaner) private readonly cleaner: Cleaner) {}

  @OnMessage({ topic: 'raw', group: 'cleaner' })
  onRawChunk(message: Message<Heads['raw']>): Promise<void> {
    return this.cleaner.clean(message);
  }
}
