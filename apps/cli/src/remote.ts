import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { Problem } from '@vitalstream/contract';
import { Invalid, messageOf, Unavailable } from '@vitalstream/errors';

interface Call {
  method?: string;
  query?: [string, string][];
  body?: Readable;
}

/** A running server. It uses node:http, as fetch gives up on an answer after five minutes and buffers uploads. */
export class Remote {
  private readonly base: URL;

  constructor(
    address: string,
    private readonly token?: string,
  ) {
    const withScheme = /^\w+:\/\//.test(address) ? address : `http://${address}`;
    if (!URL.canParse(withScheme) || !/^https?:/.test(withScheme))
      throw new Invalid(`--url must be an address such as http://127.0.0.1:8080, not "${address}".`);
    this.base = new URL(withScheme.replace(/\/*$/, '/'));
  }

  /** The JSON at the route made of these segments, if there is any. A problem document is thrown. */
  async call<Answer>(segments: readonly string[], call: Call = {}): Promise<Answer> {
    const response = await this.request(segments, call);
    const content = await this.reaching(text(response));
    if (response.statusCode === 204) return undefined as Answer;
    if (!response.headers['content-type']?.includes('json')) throw this.notOurs();
    return JSON.parse(content) as Answer;
  }

  /** A file, as it arrives. */
  async download(segments: readonly string[], query: Call['query']): Promise<Readable> {
    const response = await this.request(segments, { query });
    if (response.statusCode !== 200 || !response.headers['content-disposition']) throw this.notOurs();
    return response;
  }

  private async request(segments: readonly string[], { method = 'GET', query = [], body }: Call) {
    const url = new URL(['v1', ...segments].map(encodeURIComponent).join('/'), this.base);
    url.search = new URLSearchParams(query).toString();
    const request = (url.protocol === 'https:' ? https : http).request(url, {
      method,
      headers: this.token ? { authorization: `Bearer ${this.token}` } : {},
    });
    if (body) body.on('error', (error) => request.destroy(error)).pipe(request);
    else request.end();
    const [response] = (await this.reaching(once(request, 'response'))) as [http.IncomingMessage];
    request.on('error', () => {});
    if (!response.headers['content-type']?.includes('problem+json')) return response;
    const { status, detail } = JSON.parse(await this.reaching(text(response))) as Problem;
    throw new Invalid(
      status === 401 ? 'The server needs its token: give it with --token or VITALSTREAM_TOKEN.' : detail,
    );
  }

  private reaching<Result>(step: Promise<Result>): Promise<Result> {
    return step.catch((error: unknown) => {
      throw new Unavailable(`The call to ${this.base.origin} failed: ${messageOf(error)}. Is the server running?`);
    });
  }

  private notOurs(): Invalid {
    return new Invalid(`${this.base.origin} does not answer as a Vitalstream server does.`);
  }
}
