import { Injectable } from '@nestjs/common';
import type { Representation } from '@vitalstream/http';
import { LRUCache } from 'lru-cache';

const MAX_BYTES = 48 << 20;

type Make = (signal: AbortSignal) => Representation | Promise<Representation>;

/** An answer that is being computed. */
interface Making {
  answer: Promise<Representation>;
  stop: AbortController;
  waiting: number;
}

/** Answers by publication and address. A publication never changes, so none goes stale. */
@Injectable()
export class AnswerCache {
  private readonly answers = new LRUCache<string, Representation>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ body }, key) => body.length + key.length + 200,
  });
  private readonly making = new Map<string, Making>();

  /** All who ask at once share one call of `make`, whose signal aborts when the last of them has hung up. */
  async answer(key: string, make: Make, hangUpSignal?: () => AbortSignal): Promise<Representation> {
    const cached = this.answers.get(key);
    if (cached) return cached;
    const hangUp = hangUpSignal?.();
    hangUp?.throwIfAborted();
    const making = this.making.get(key) ?? this.start(key, make);
    making.waiting++;
    const leave = () => {
      if (--making.waiting > 0) return;
      this.forget(key, making.stop);
      making.stop.abort();
    };
    hangUp?.addEventListener('abort', leave, { once: true });
    return making.answer.finally(() => hangUp?.removeEventListener('abort', leave));
  }

  private start(key: string, make: Make): Making {
    const stop = new AbortController();
    const makeAndKeep = async () => {
      const answer = await make(stop.signal);
      this.answers.set(key, answer);
      return answer;
    };
    const making = { stop, waiting: 0, answer: makeAndKeep().finally(() => this.forget(key, stop)) };
    this.making.set(key, making);
    return making;
  }

  private forget(key: string, stop: AbortController): void {
    if (this.making.get(key)?.stop === stop) this.making.delete(key);
  }
}
