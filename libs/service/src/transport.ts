import { applyDecorators, UseFilters } from '@nestjs/common';
import { type CustomTransportStrategy, EventPattern, type MessageHandler, Server } from '@nestjs/microservices';
import type { Bus, Delivery, Topic } from '@vitalstream/bus';
import { messageOf, Unavailable } from '@vitalstream/errors';
import { parseChunkKey, send } from '@vitalstream/messages';
import type { ServiceName } from '@vitalstream/settings';
import { log, metrics } from '@vitalstream/telemetry';
import { isObservable, lastValueFrom, throwError } from 'rxjs';
import { backOff, logFailure, pause } from './routines';

interface Listening {
  topic: Topic;
  group: ServiceName;
  /** Without it, enough to keep the worker threads busy. */
  concurrency?: number;
}

/** A fault that is no outage may still pass, as when a worker thread died. */
const ATTEMPTS_WITHOUT_OUTAGE = 3;

/** Marks a controller's method as a topic's handler. Its first argument is the `Message`. */
export function OnMessage(listening: Listening): MethodDecorator {
  // Nest's own filter would replace the error, and the transport must tell an outage from a fault.
  const passErrorOn = { catch: (error: unknown) => throwError(() => error) };
  return applyDecorators(
    EventPattern(`${listening.group}:${listening.topic}`, { ...listening }),
    UseFilters(passErrorOn),
  );
}

/** Runs `@OnMessage` handlers on any bus. An outage is retried for ever; any other fault ends as a dead letter. */
export class BusTransport extends Server implements CustomTransportStrategy {
  constructor(
    private readonly bus: Bus,
    private readonly defaultConcurrency: number,
    private readonly stopping: AbortSignal,
  ) {
    super();
  }

  listen(callback: (error?: unknown) => void): void {
    const subscriptions = [...this.messageHandlers.values()].map((handler) => {
      const listening = handler.extras as Listening;
      const { topic, group, concurrency = this.defaultConcurrency } = listening;
      // A counter that starts at 0 lets an alert see its first rise.
      for (const counter of [metrics.messages, metrics.retries, metrics.deadLetters]) counter.inc({ topic, group }, 0);
      return this.bus.subscribe({
        topic,
        group,
        concurrency,
        handle: (delivery) => this.deliver(listening, handler, delivery),
      });
    });
    Promise.all(subscriptions).then(() => callback(), callback);
  }

  /** The host owns the bus, and closes it. */
  close(): void {}

  on(): never {
    throw new Error('The bus transport has no events.');
  }

  unwrap<T>(): T {
    return this.bus as T;
  }

  private async deliver(listening: Listening, handler: MessageHandler, delivery: Delivery): Promise<void> {
    const { topic, group } = listening;
    let fault = delivery.unreadable;
    for (let failures = 0, faults = 0; ; failures++) {
      try {
        if (fault !== undefined) return await this.sendToDeadLetters(listening, delivery, fault);
        const outcome: unknown = await handler(delivery, {});
        if (isObservable(outcome)) await lastValueFrom(outcome, { defaultValue: undefined });
        return metrics.messages.inc({ topic, group });
      } catch (error) {
        // The bus hands the message out again after the restart.
        if (this.stopping.aborted) throw error;
        logFailure(error, 'handling a message', { topic, group, ...parseChunkKey(delivery.key) });
        metrics.retries.inc({ topic, group });
        if (!(error instanceof Unavailable) && ++faults >= ATTEMPTS_WITHOUT_OUTAGE) {
          // Its body may be what the bus cannot take.
          if (fault !== undefined) delivery = { ...delivery, head: null, body: undefined };
          fault ??= messageOf(error);
        }
        await pause(backOff(failures), this.stopping);
      }
    }
  }

  private async sendToDeadLetters(
    { topic, group }: Listening,
    { key, head, body }: Delivery,
    reason: string,
  ): Promise<void> {
    if (topic === 'dead-letter') return;
    // A copy, since the body's memory goes back to its sender.
    await send(this.bus, 'dead-letter', key, { topic, group, reason, head }, body && new Uint8Array(body));
    metrics.deadLetters.inc({ topic, group });
    log.error({ topic, group, ...parseChunkKey(key), reason }, 'sent a message to the dead-letter topic');
  }
}
