import { Controller, Inject } from '@nestjs/common';
import type { Message } from '@vitalstream/bus';
import type { Heads } from '@vitalstream/messages';
import { OnMessage } from '@vitalstream/service';
import { Scheduler } from './scheduler';

@Controller()
export class MlTrainerController {
  constructor(@Inject(Scheduler) private readonly scheduler: Scheduler) {}

  @OnMessage({ topic: 'train', group: 'ml-trainer', concurrency: 1 })
  onRequest({ head }: Message<Heads['train']>): void {
    this.scheduler.lookNow(head.model);
  }

  @OnMessage({ topic: 'published', group: 'ml-trainer', concurrency: 1 })
  onPublished({ head }: Message<Heads['published']>): Promise<void> {
    return this.scheduler.notePublication(head.dataset);
  }
}
