import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { codeOf, Invalid } from '@vitalstream/errors';
import { createHttpApplication, HealthModule } from '@vitalstream/http';
import { isLoopback, SERVICES, type Settings } from '@vitalstream/settings';
import { announce, log } from '@vitalstream/telemetry';
import { BUILT_IN } from '../catalogue';
import { loadDemo } from '../demo';
import { Host } from '../host';
import { loadServices } from '../services';
import { startThreads } from '../threads';

/** How long requests in progress may go on after a signal, and how long everything may. */
const REQUEST_GRACE_MS = 5000;
const STOP_GRACE_MS = 20_000;

function greet(url: string, { demo, bucket, only, token }: Settings): void {
  if (only) return log.info({ service: only, url }, 'listening');
  const command = process.env.npm_lifecycle_event === 'start' ? 'npx vitalstream' : 'vitalstream';
  const result = `curl '${url}/v1/results/us-mortality/leading-causes?format=csv'`;
  const quoted = (text: string) => (/^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  const lines = [
    `Vitalstream is running at ${url}`,
    demo ? 'This is a demo: its data is made up, and it takes no files.' : `Drop files into the bucket: ${bucket}`,
    'Then try:',
    `  ${result}`,
    ...(demo ? [] : [`  ${command} ingest FILE --url ${quoted(url)}${token ? ' --token TOKEN' : ''}`]),
  ];
  console.log(`\n${lines.join('\n')}\n`);
}

const signalled = () =>
  new Promise((resolve) => ['SIGTERM', 'SIGINT'].forEach((signal) => process.once(signal, resolve)));

export async function serve(settings: Settings): Promise<void> {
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
  host.resources.routines.start();
  if (demo) await loadDemo(host.resources, path.join(settings.data, 'samples'));
  await application.listen(port, address).catch((error: unknown) => {
    throw codeOf(error) === 'EADDRINUSE' ? new Invalid(`Port ${port} is in use. Choose another with --port.`) : error;
  });
  const server = application.getHttpServer();
  const shown = address.includes(':') ? `[${address}]` : address;
  greet(`http://${shown}:${(server.address() as AddressInfo).port}`, settings);

  await signalled();
  log.info('stopping');
  setTimeout(() => process.exit(1), STOP_GRACE_MS).unref();
  setTimeout(() => server.closeAllConnections(), REQUEST_GRACE_MS).unref();
  await application.close();
  await host.stop();
}
