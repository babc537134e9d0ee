import { Injectable } from '@nestjs/common';
import { Invalid } from '@vitalstream/errors';
import { Turnstile } from './turnstile';

export const TIME_LIMIT_MS = 120_000;

/** Bounds the questions that scan stored rows: how many run at once, and for how long each may. */
@Injectable()
export class ScanGate {
  private readonly turnstile = new Turnstile(2, 64);

  pass<Result>(hangUp: AbortSignal, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    return this.turnstile.pass(async () => {
      hangUp.throwIfAborted();
      const late = new AbortController();
      const reason = `The question took more than ${TIME_LIMIT_MS / 1000} seconds. Narrow it with a filter, such as year, or give by fewer columns.`;
      const timer = setTimeout(() => late.abort(new Invalid(reason)), TIME_LIMIT_MS);
      return work(AbortSignal.any([hangUp, late.signal])).finally(() => clearTimeout(timer));
    });
  }
}
