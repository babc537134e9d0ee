import { once } from 'node:events';
import net from 'node:net';

const given = new Set<number>();

/** The system may offer a port again until a server has bound it, so none is given out twice. */
export async function freePort(): Promise<number> {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as net.AddressInfo;
  await once(probe.close(), 'close');
  if (given.has(port)) return freePort();
  given.add(port);
  return port;
}
