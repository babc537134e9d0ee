import { createHash, timingSafeEqual } from 'node:crypto';
import { isLoopback, type Settings } from '@vitalstream/settings';
import type { FastifyRequest } from 'fastify';
import { HttpProblem } from './problem';
import { type Operation, specOf } from './route';

const digestOf = (text: string) => createHash('sha256').update(text).digest();

/** Whether the request may write, and see what is about individuals. */
export function isAuthorised({ headers }: FastifyRequest, { token }: Settings): boolean {
  if (token === undefined) return true;
  const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  return given !== undefined && timingSafeEqual(digestOf(given), digestOf(token));
}

/** The least count that the caller may see, if there is one. It belongs in the key of whatever is cached. */
export const minCellFor = (request: FastifyRequest, settings: Settings) =>
  isAuthorised(request, settings) ? undefined : settings.minCell;

export const tokenNeeded = () => new HttpProblem(401, 'This needs the token, sent as "Authorization: Bearer TOKEN".');

/** Without a token, the only guard is that the caller is on this machine, and a foreign page in its browser is not. */
function foreignPageProblem({ headers, method }: FastifyRequest): HttpProblem | undefined {
  const { host = '', origin, 'sec-fetch-site': site, 'sec-fetch-mode': mode } = headers;
  // A page can point its own name at 127.0.0.1, but the browser then sends that name as the host.
  if (!isLoopback(host.replace(/:\d+$/, ''))) {
    return new HttpProblem(403, 'Without VITALSTREAM_TOKEN, the Host must be localhost or a loopback address.');
  }
  const isForeign = origin === undefined ? site === 'cross-site' || site === 'same-site' : origin !== `http://${host}`;
  const followsLink = method === 'GET' && mode === 'navigate' && origin === undefined;
  return isForeign && !followsLink
    ? new HttpProblem(403, 'Requests from a page of another origin are refused.')
    : undefined;
}

function isOpen(open: Operation['open'], { access, minCell }: Settings): boolean {
  if (access === 'token') return open === 'always';
  return minCell ? open === 'always' || open === 'with-min-cell' : Boolean(open);
}

/** Why the request may not go on, if it may not. A route is closed unless it says that it is open. */
export function accessProblem(request: FastifyRequest, settings: Settings): HttpProblem | undefined {
  if (settings.token === undefined) return foreignPageProblem(request);
  const open = request.is404 ? 'with-min-cell' : specOf(request.routeOptions.config)?.open;
  return isOpen(open, settings) || isAuthorised(request, settings) ? undefined : tokenNeeded();
}
