import { Controller, Inject } from '@nestjs/common';
import { OnMessage } from '@vitalstream/service';
import { Dispatcher } from './dispatcher';

@Controller()
export class IngestorController {
  constructor(@Inject(Dispatcher) private readonly dispatcher: Dispatcher) {}

  @OnMessage({ topic: 'dropped', group: 'ingestor', concurrency: 1 })
  onDropped(): Promise<void> {
    return this.dispatcher.dispatch();
  }
}
