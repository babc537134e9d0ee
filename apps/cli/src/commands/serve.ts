import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { codeOf, Invalid } from '@vitalstream/errors';
import { createHttpApplication, HealthModule } from '@vitalstream/http';
import { isCluster, isLoopback, type ServiceName, SERVICES, type Settings } from '@vitalstream/settings';
import { announce, log } from '@vitalstream/telemetry';
import { BUILT_IN } from '../catalogue';
import { loadDemo } from '../demo';
import { greeting } from '../greeting';
import { Host } from '../host';
import { runUntilStopped } from '../lifetime';
import { loadServices } from '../services';
import { logForPeople } from '../terminal-log';
import { startThreads } from '../threads';
import { tuneForChunks } from '../v8-flags';

/** How long requests in progress may go on after a signal. */
const REQUEST_GRACE_MS = 5000;
const PASS_CHUNKS_ON: readonly ServiceName[] = ['ingestor', 'cleaner', 'aggregator'];

export const serve = (settings: Settings): Promise<void> => runUntilStopped(() => start(settings));

/** Whether a person is watching. Whoever asks for `debug` wants every field. */
const isWatched = (settings: Settings) => process.stderr.isTTY && !isCluster(settings) && settings.logLevel !== 'debug';

async function start(settings: Settings) {
  const { host: address, port, only, demo } = settings;
  if (!isLoopback(address) && !settings.token) {
    throw new Invalid(`Listening on ${address} lets other machines in, so it needs a token: set VITALSTREAM_TOKEN.`);
  }
  const names = only ? [only] : SERVICES;
  const services = await loadServices(names);
  const withBucket = !demo && services.some(({ uses }) => uses.includes('bucket'));
  const workers = startThreads(settings, { lazy: !services.some(({ warmThreads }) => warmThreads) });
  const host = await Host.open(settings, names, workers, { withBucket });
  announce(names, host.resources.installation.version, BUILT_IN.datasets);
  const health = HealthModule.checking(services.flatMap(({ uses, readyWith = uses }) => readyWith));
  const application = await createHttpApplication(host.rootModule(health), settings);
  application.connectMicroservice({ strategy: host.transport() });
  await application.startAllMicroservices();
  await application.init();
  if (isWatched(settings)) {
    const headers = settings.token ? { authorization: `Bearer ${settings.token}` } : {};
    logForPeople(async (file) => {
      const answer = await application.inject({ url: `/v1/files/${encodeURIComponent(file)}`, headers });
      return answer.statusCode === 200 ? answer.json() : undefined;
    });
  }
  if (only && PASS_CHUNKS_ON.includes(only)) tuneForChunks();
  host.resources.routines.start();
  if (demo) await loadDemo(host.resources, path.join(settings.data, 'samples'));
  await application.listen(port, address).catch((error: unknown) => {
    throw codeOf(error) === 'EADDRINUSE' ? new Invalid(`Port ${port} is in use. Choose another with --port.`) : error;
  });
  const server = application.getHttpServer();
  const shown = address.includes(':') ? `[${address}]` : address;
  const url = `http://${shown}:${(server.address() as AddressInfo).port}`;
  if (only) log.info({ service: only, url }, 'listening');
  else console.log(greeting(url, settings));

  return {
    async stop() {
      setTimeout(() => server.closeAllConnections(), REQUEST_GRACE_MS).unref();
      await application.close();
      await host.stop();
    },
  };
}
