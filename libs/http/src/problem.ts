import { type IncomingMessage, STATUS_CODES } from 'node:http';
import { finished } from 'node:stream';
import { type ArgumentsHost, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { Problem } from '@vitalstream/contract';
import { Invalid, messageOf, NotFound, Unavailable } from '@vitalstream/errors';
import { logFailure } from '@vitalstream/service';
import type { FastifyReply } from 'fastify';

export const PROBLEM_TYPE = 'application/problem+json';
const DISCARD_MS = 30_000;

/** For a status that no error of the domain stands for. */
export class HttpProblem extends Error {
  constructor(
    readonly statusCode: number,
    detail: string,
  ) {
    super(detail);
  }
}

function statusOf(error: unknown): number {
  if (error instanceof Invalid) return 400;
  if (error instanceof NotFound) return 404;
  if (error instanceof Unavailable) return 503;
  if (error instanceof HttpException) return error.getStatus();
  const { statusCode } = (error ?? {}) as { statusCode?: unknown };
  return typeof statusCode === 'number' && statusCode >= 400 && statusCode < 500 ? statusCode : 500;
}

function problemOf(status: number, detail: string): Problem {
  return { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail };
}

/** Many clients read the answer only once they have sent their whole body, which would stall if nobody took it. */
function discardBody(request: IncomingMessage): void {
  if (request.complete) return;
  const timer = setTimeout(() => request.destroy(), DISCARD_MS).unref();
  finished(request, () => clearTimeout(timer));
  request.removeAllListeners('readable').resume();
}

export function sendProblem(reply: FastifyReply, error: unknown): void {
  // A client that hung up is no fault of ours, and hears nothing.
  if (reply.raw.destroyed || reply.sent) return;
  discardBody(reply.request.raw);
  const status = statusOf(error);
  if (status === 500) logFailure(error, 'answering a request', { route: reply.request.routeOptions.url });
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 429 || status === 503) reply.header('retry-after', '2');
  const detail = status === 500 ? 'The request failed unexpectedly. The log has the cause.' : messageOf(error);
  void reply
    .removeHeader('content-disposition')
    .status(status)
    .type(PROBLEM_TYPE)
    .send(JSON.stringify(problemOf(status, detail)));
}

export const problemFilter: ExceptionFilter = {
  catch: (error: unknown, host: ArgumentsHost) => sendProblem(host.switchToHttp().getResponse<FastifyReply>(), error),
};
