import { Controller, type DynamicModule, Inject, Module, Req, Res } from '@nestjs/common';
import type { Bucket } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import { Unavailable } from '@vitalstream/errors';
import { BUCKET, BUS, type Dependency, Routines, SETTINGS, STORE } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import type { Store } from '@vitalstream/store';
import { metricsWithoutCounts, observe, observeProcess, registry } from '@vitalstream/telemetry';
import type { FastifyReply, FastifyRequest } from 'fastify';
import * as z from 'zod';
import { minCellFor } from './access';
import { Route } from './route';

const CHECK_PATIENCE_MS = 3000;
const CHECKED = Symbol('the dependencies that readiness checks');
const probe = { method: 'get', tag: 'Operations', open: 'always' } as const;
const statusSchema = z.object({ status: z.string() });

function withinPatience(part: string, checked: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Unavailable(`The ${part} does not answer.`)), CHECK_PATIENCE_MS);
    checked.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

@Controller()
class HealthController {
  constructor(
    @Inject(BUS) private readonly bus: Bus,
    @Inject(STORE) private readonly store: Store,
    @Inject(BUCKET) private readonly bucket: Bucket | null,
    @Inject(Routines) private readonly routines: Routines,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(CHECKED) private readonly checked: ReadonlySet<Dependency>,
  ) {
    observeProcess();
    observe('consumer_lag_messages', 'Messages that a group has yet to finish.', ['topic', 'group'], async () => {
      return (await bus.lag()).map(({ topic, group, messages }) => [{ topic, group }, messages]);
    });
  }

  @Route({
    ...probe,
    path: '/healthz',
    summary: 'Whether the process runs',
    responses: { 200: { description: 'It runs', json: statusSchema } },
  })
  alive() {
    return { status: 'ok' };
  }

  @Route({
    ...probe,
    path: '/readyz',
    summary: 'Whether the bus, the store and the bucket can be used',
    responses: { 200: { description: 'They can', json: statusSchema } },
  })
  async ready() {
    if (this.routines.signal.aborted) throw new Unavailable('The service is stopping.');
    const parts = { bus: this.bus, store: this.store, bucket: this.bucket };
    await Promise.all([...this.checked].map((name) => parts[name] && withinPatience(name, parts[name].check())));
    return { status: 'ready' };
  }

  @Route({
    ...probe,
    open: 'with-min-cell',
    path: '/metrics',
    summary: 'Metrics for Prometheus',
    responses: { 200: { description: 'The metrics', media: ['text/plain'] } },
  })
  async metrics(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const text = await (minCellFor(request, this.settings) ? metricsWithoutCounts() : registry.metrics());
    void reply.type(registry.contentType).send(text);
  }
}

/** The routes that every service has. */
@Module({ controllers: [HealthController] })
export class HealthModule {
  static checking(dependencies: readonly Dependency[]): DynamicModule {
    return { module: HealthModule, providers: [{ provide: CHECKED, useValue: new Set(dependencies) }] };
  }
}
