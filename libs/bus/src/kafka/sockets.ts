import net from 'node:net';
import tls from 'node:tls';
import type { ISocketFactoryArgs } from 'kafkajs';

/** Once no broker has confirmed it for this long, the absent ones may be all that is left. */
const ABSENCE_MS = 10_000;

const absent = (address: string) => new Error(`the broker ${address} has left the cluster`);

/**
 * Every connection to Kafka. A frozen broker keeps its connections open, and kafkajs would wait on them and return to
 * them for minutes. So once the cluster has dropped a broker, connections to it fail as they would had it died.
 */
export class Sockets {
  isClosed = false;
  private readonly addresses = new Map<net.Socket, string>();
  private readonly everListed = new Set<string>();
  private listed: readonly string[] = [];
  private listedAt = 0;

  connect({ host, port, ssl, onConnect }: ISocketFactoryArgs): net.Socket {
    const address = `${host}:${port}`;
    if (this.isClosed) throw new Error('the bus is closed');
    if (this.hasLeft(address)) throw absent(address);
    const socket = ssl
      ? tls.connect({ host, port, servername: net.isIP(host) ? undefined : host, ...ssl }, onConnect)
      : net.connect({ host, port }, onConnect);
    this.addresses.set(socket, address);
    socket.once('close', () => this.addresses.delete(socket));
    return socket.setNoDelay().setKeepAlive(true, 60_000);
  }

  /** Takes note of the addresses of the brokers that the cluster lists now. */
  keepOnly(listed: readonly string[]): void {
    this.listed = listed;
    this.listedAt = Date.now();
    for (const address of this.listed) this.everListed.add(address);
    for (const [socket, address] of this.addresses) if (this.hasLeft(address)) socket.destroy(absent(address));
  }

  /** Ends whatever kafkajs is still trying, which its own `disconnect` does not. */
  close(): void {
    this.isClosed = true;
    for (const socket of this.addresses.keys()) socket.destroy(new Error('the bus is closed'));
  }

  /** An address that was never listed may be a load balancer's, or another name of a broker. */
  private hasLeft(address: string): boolean {
    return this.everListed.has(address) && !this.listed.includes(address) && Date.now() - this.listedAt < ABSENCE_MS;
  }
}
