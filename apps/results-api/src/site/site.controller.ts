import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { Controller, Inject, Param, Req, Res } from '@nestjs/common';
import { Catalogue } from '@vitalstream/declarations';
import { NotFound } from '@vitalstream/errors';
import {
  asJson,
  declaredRoutes,
  isAuthorised,
  openApiOf,
  represent,
  type Representation,
  respond,
  Route,
  type RouteSpec,
} from '@vitalstream/http';
import { INSTALLATION, type Installation, SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { AnswerCache } from '../answer-cache';

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; base-uri 'none'; frame-ancestors 'none'";

const page = (route: string, open: RouteSpec['open'] = 'with-min-cell'): RouteSpec => ({
  method: 'get',
  path: route,
  summary: 'A page',
  tag: 'Pages',
  open,
  responses: {},
  operations: () => [],
});

/** The explorer, and the API's reference. The explorer's files hold no data, and must load to ask for the token. */
@Controller()
export class SiteController {
  private readonly folder: string;

  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(INSTALLATION) private readonly installation: Installation,
    @Inject(AnswerCache) private readonly cache: AnswerCache,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.folder = path.join(installation.folder, 'explorer');
  }

  @Route(page('/', 'always'))
  explorer(@Res() reply: FastifyReply): Promise<void> {
    return this.send(reply, '', 'index.html');
  }

  @Route(page('/docs'))
  docs(@Res() reply: FastifyReply): Promise<void> {
    return this.send(reply, '', 'docs.html');
  }

  @Route(page('/assets/{name}', 'always'))
  asset(@Param('name') name: string, @Res() reply: FastifyReply): Promise<void> {
    return this.send(reply, 'assets', name);
  }

  @Route(page('/openapi.json'))
  async openApi(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const info = {
      title: 'Vitalstream',
      version: this.installation.version,
      description: 'Statistics of mortality and health files, always current.',
    };
    // Users' tables need the token, and so do their names.
    const datasets = isAuthorised(request, this.settings) ? await this.catalogue.all() : this.catalogue.datasets;
    const key = `openapi ${datasets.map(({ spec }) => spec?.hash).join()}`;
    respond(
      reply,
      await this.cache.answer(key, () => asJson(openApiOf(declaredRoutes, new Catalogue(datasets), info))),
    );
  }

  private async send(reply: FastifyReply, subfolder: string, name: string): Promise<void> {
    const file = await this.cache.answer(`site ${subfolder} ${name}`, () =>
      this.read(path.join(this.folder, subfolder), name),
    );
    respond(reply.header('content-security-policy', POLICY).header('referrer-policy', 'no-referrer'), file);
  }

  /** Only a name that the folder lists is read, so none can lead out of it. */
  private async read(folder: string, name: string): Promise<Representation> {
    if (!(await readdir(folder)).includes(name)) throw new NotFound('There is no such file.');
    return represent(
      await readFile(path.join(folder, name)),
      MEDIA_TYPES[path.extname(name)] ?? 'application/octet-stream',
    );
  }
}
