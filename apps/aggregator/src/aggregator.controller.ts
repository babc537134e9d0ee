import { Controller, Inject } from '@nestjs/common';
import type { Message } from '@vitalstream/bus';
import type { Heads } from '@vitalstream/messages';
import { OnMessage } from '@vitalstream/service';
import { ChangeQueue } from './change-queue';
import { ChunkKeeper } from './chunk-keeper';

/** A data set takes two at most: one that runs, and one that waits for it. */
const REQUESTS_AT_ONCE = 10;

@Controller()
export class AggregatorController {
  constructor(
    @Inject(ChunkKeeper) private readonly chunks: ChunkKeeper,
    @Inject(ChangeQueue) private readonly changes: ChangeQueue,
  ) {}

  @OnMessage({ topic: 'clean', group: 'aggregator' })
  onCleanBatch(message: Message<Heads['clean']>): Promise<void> {
    return this.chunks.keepBatch(message);
  }

  @OnMessage({ topic: 'rejected', group: 'aggregator' })
  onRejectedRows(message: Message<Heads['rejected']>): Promise<void> {
    return this.chunks.keepRejects(message);
  }

  @OnMessage({ topic: 'dead-letter', group: 'aggregator', concurrency: 1 })
  onDeadLetter(message: Message<Heads['dead-letter']>): Promise<void> {
    return this.chunks.failLoad(message);
  }

  @OnMessage({ topic: 'publish', group: 'aggregator', concurrency: REQUESTS_AT_ONCE })
  onChange({ head }: Message<Heads['publish']>): Promise<void> {
    return this.changes.add(head.dataset);
  }
}
