import { Controller, Inject, Req, Res } from '@nestjs/common';
import { exportQuerySchema, profileSchema } from '@vitalstream/contract';
import { Route } from '@vitalstream/http';
import { COUNTS, EXCESS, LIFE_TABLE, QUERY, TREND } from '@vitalstream/questions';
import type { FastifyReply } from 'fastify';
import { FILE_MEDIA, FILE_TYPES } from '../representations';
import { questionRoute, tableRoute } from './table-routes';
import { type TableRequest, TablesService } from './tables.service';

@Controller()
export class TablesController {
  constructor(@Inject(TablesService) private readonly tables: TablesService) {}

  @Route(tableRoute('', 'a profile of its columns', { 200: { description: 'The profile', json: profileSchema } }))
  profile(@Req() request: TableRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.tables.profile(request, reply);
  }

  @Route(questionRoute(QUERY))
  query(@Req() request: TableRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.tables.answer(QUERY, request, reply);
  }

  @Route(questionRoute(LIFE_TABLE))
  lifeTable(@Req() request: TableRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.tables.answer(LIFE_TABLE, request, reply);
  }

  @Route(questionRoute(EXCESS))
  excess(@Req() request: TableRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.tables.answer(EXCESS, request, reply);
  }

  @Route(questionRoute(TREND))
  trend(@Req() request: TableRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.tables.answer(TREND, request, reply);
  }

  @Route(questionRoute(COUNTS))
  counts(@Req() request: TableRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.tables.answer(COUNTS, request, reply);
  }

  @Route(
    tableRoute(
      '/rows',
      'its cleaned rows',
      { 200: { description: 'The rows', media: [...FILE_MEDIA, FILE_TYPES.tar] } },
      exportQuerySchema,
    ),
  )
  rows(@Req() request: TableRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.tables.rows(request, reply);
  }
}
