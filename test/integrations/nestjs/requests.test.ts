import { gzipSync } from 'node:zlib';
import * as common from '@nestjs/common';
import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  Param,
  ParseArrayPipe,
  ParseIntPipe,
  Post,
  Query,
  UnprocessableEntityException,
  UseInterceptors,
  UsePipes,
} from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import { ApiPropertyOptional } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsEmail, IsOptional, Min } from 'class-validator';
import { JsonProperty, JsonType, Serializer, t } from 'keywise';
import { JsonBody, KeywiseModule, SerializerPipe } from 'keywise/nestjs';
import { standardSchema } from 'keywise/schema';
import { Channel, LEDGER, Ledger, SNAKE, User } from './support/models';
import { IS_NESTJS_12, PLATFORMS, refusedAt, serve, withServer, type Setup } from './support/server';

class Line {
  @Min(1) unitCount: number = 1;
  @IsOptional({ always: true }) @IsEmail({}, { groups: ['strict'] }) contact?: string;
  @JsonProperty() isGift?: boolean;
}

class Page<T> {
  @JsonType([t.param(0)]) items: T[] = [];
}

class Named {
  @JsonProperty({ required: true }) name!: string;
}

class Picky {
  @Transform(() => {
    throw new UnprocessableEntityException();
  })
  value?: string;
}

class Ids {
  @JsonType([t.int64]) ids: bigint[] = [];
  @JsonProperty() when?: Date;
}

class Period {
  @ApiPropertyOptional() since?: Date;
  @ApiPropertyOptional() days?: number;
}

const userById = { transform: (id) => Object.assign(new User(), { firstName: `user ${id}` }) };

@Controller()
class RequestsController {
  @Post('ledger') ledger(@Body() body: Ledger) {
    return body;
  }

  @Post('line') line(@Body() body: Line) {
    return body;
  }

  @Post('named') named(@Body() body: Named) {
    return body;
  }

  @Post('picky') picky(@Body() body: Picky) {
    return body;
  }

  @Post('ids') ids(@Body() body: Ids) {
    return body;
  }

  @Post('members') members(@Body('id') id: bigint, @Body('line') line: Line) {
    return { id, line };
  }

  @Post('untyped') untyped(@Body() body: unknown) {
    return body;
  }

  @Post('lines') lines(@JsonBody([Line]) body: Line[]) {
    return body.map((line) => line instanceof Line);
  }

  @Post('stock') stock(@JsonBody(t.map(Channel, Line)) body: Map<Channel, Line>) {
    return body.get(Channel.Shop);
  }

  @Post('page') page(@JsonBody(t.generic(Page, Line)) body: Page<Line>) {
    return [body instanceof Page, body.items[0] instanceof Line];
  }

  @Post('own') own(@JsonBody() body: Line) {
    return [body instanceof Line];
  }

  @Get('values/:id') values(
    @Param('id') id: bigint,
    @Query('on') on?: boolean,
    @Query('size', new DefaultValuePipe(10)) size?: number,
  ) {
    return { id, on, size };
  }

  @Get('period') period(@Query() { since, days }: Period) {
    return [since instanceof Date, days];
  }

  @Get('route/:unit_count') route(@Param() line: Line) {
    return line;
  }

  @Get('parsed/:id') parsed(
    @Param('id', { transform: (text) => BigInt(text.replace(/^0+/, '1')) }) id: bigint,
    @Query('day', { transform: (text) => new Date(`${text}T12:00:00Z`) }) day: Date,
  ) {
    return { id, day };
  }

  @Get('pipes/:user') pipes(
    @Param('user', userById) user: User,
    @Query('n', ParseIntPipe) n: number,
    @Query('tags', ParseArrayPipe) tags: string[],
  ) {
    return { user, n, tags };
  }
}

const controllers = [RequestsController];
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

describe.each(PLATFORMS)('requests on %s', (platform) => {
  const imports = [KeywiseModule.forRoot(SNAKE)];
  const server = serve(platform, { imports, controllers });

  it("reads digits and order from the request's own text", async () => {
    expect((await server.post('/ledger', LEDGER)).text).toBe(LEDGER);
  });

  it('keeps concurrent requests apart', async () => {
    const bodies = Array.from({ length: 20 }, (_, index) => `{"ids":[${2n ** 60n + BigInt(index)}]}`);
    const answers = await Promise.all(bodies.map((body) => server.post('/ids', body)));
    expect(answers.map(({ text }) => text)).toEqual(bodies);
  });

  it("answers in Nest's shape, with every issue", async () => {
    const { json } = await server.post('/ledger', '{"ledger_id":true,"totals":{"Web":1,"Web":2,"Post":3}}');
    expect(json).toEqual({
      statusCode: 400,
      error: 'Bad Request',
      message: json.issues.map(({ path, message }) => `${path}: ${message}`),
      issues: [
        { code: 'wrong_type', path: '$.ledger_id', message: expect.any(String) },
        { code: 'duplicate_key', path: '$.totals.Web', message: expect.any(String) },
        { code: 'unknown_enum_value', path: '$.totals.Post', message: expect.any(String) },
      ],
    });
  });

  it('ignores unknown members, and does not coerce JSON', async () => {
    expect((await server.post('/line', '{"unit_count":2,"other":1}')).text).toBe('{"unit_count":2}');
    expect(refusedAt(await server.post('/line', '{"unit_count":"2"}'))).toEqual(['$.unit_count']);
  });

  it('refuses bytes that are not UTF-8', async () => {
    const { status } = await server.post('/named', Buffer.from('{"name":"\xe9"}', 'latin1'));
    expect(status).toBe(400);
  });

  it('takes a missing body for an empty object, and refuses one where a list is declared', async () => {
    expect(refusedAt(await server.get('/named', { method: 'POST' }))).toEqual(['$.name']);
    expect(refusedAt(await server.get('/lines', { method: 'POST' }))).toEqual(['$']);
    expect(refusedAt(await server.post('/line', '[]'))).toEqual(['$']);
  });

  it("lets a @Transform's HttpException be the answer", async () => {
    expect((await server.post('/picky', '{"value":"a"}')).status).toBe(422);
  });

  it('reads single members of the body', async () => {
    const body = '{"id":9007199254740993,"line":{"unit_count":2}}';
    expect((await server.post('/members', body)).text).toBe(body);
    expect(refusedAt(await server.post('/members', '{"line":{"unit_count":0}}'))).toEqual(['$.line.unit_count']);
    expect(refusedAt(await server.post('/members', '{"id":1.5}'))).toEqual(['$.id']);
  });

  it('leaves an untyped body as it is', async () => {
    expect((await server.post('/untyped', '{"aB":[1]}')).text).toBe('{"aB":[1]}');
  });

  it.each([
    ['/lines', '[{},{}]', '[true,true]', '[{},{"unit_count":0}]', '$[1].unit_count'],
    ['/stock', '{"Shop":{"unit_count":3}}', '{"unit_count":3}', '{"Shop":{"unit_count":0}}', '$.Shop.unit_count'],
    ['/page', '{"items":[{}]}', '[true,true]', '{"items":[{"unit_count":0}]}', '$.items[0].unit_count'],
    ['/own', '{}', '[true]', '{"unit_count":0}', '$.unit_count'],
  ])('reads and validates the type of @JsonBody at %s', async (path, good, expected, bad, place) => {
    expect((await server.post(path, good)).text).toBe(expected);
    expect(refusedAt(await server.post(path, bad))).toEqual([place]);
  });

  it('converts route, query and form values', async () => {
    expect((await server.get('/values/9007199254740993?on=false')).text).toBe(
      '{"id":9007199254740993,"on":false,"size":10}',
    );
    expect(refusedAt(await server.get('/values/1?size=many'))).toEqual(['$.size']);
    expect((await server.get('/route/4')).text).toBe('{"unit_count":4}');
    expect((await server.post('/line', 'unit_count=2&is_gift=false', FORM)).text).toBe(
      '{"unit_count":2,"is_gift":false}',
    );
  });

  it('converts a member that only Swagger decorates', async () => {
    expect((await server.get('/period?since=2026-03-05&days=5')).text).toBe('[true,5]');
  });

  it("hands a parameter's own parser the text, though keywise could read it", async () => {
    expect((await server.get('/parsed/07?day=2026-03-05')).json).toEqual({ id: 17, day: '2026-03-05T12:00:00.000Z' });
  });

  it("leaves to a parameter's own pipes what only they can read", async () => {
    expect((await server.get('/pipes/7?n=3&tags=a,b')).json).toEqual({
      user: { first_name: 'user 7' },
      n: 3,
      tags: ['a', 'b'],
    });
    expect((await server.get('/pipes/7?n=x&tags=a')).json.message).toContain('numeric string is expected');
  });

  it("keeps the platform's answer to a body that its parser refuses", () =>
    withServer(platform, { controllers }, async (bare) => {
      for (const [body, status] of [
        ['{"a":', 400],
        [`{"a":"${'x'.repeat(1_100_000)}"}`, 413],
      ] as const) {
        const [ours, theirs] = [await server.post('/line', body), await bare.post('/line', body)];
        expect([ours.status, ours.text]).toEqual([status, theirs.text]);
      }
    }));

  it("reads the text under a parser of the user's own, and under rawBody", async () => {
    const limit =
      platform === 'express'
        ? ['json', { limit: '2mb' }]
        : ['application/json', { bodyLimit: 2 ** 21 }, (_, bytes, done) => done(null, JSON.parse(bytes))];
    const prepare = (app) => app.useBodyParser(...limit);
    for (const rawBody of [false, true]) {
      await withServer(platform, { imports, controllers, prepare, options: { rawBody } }, async (own) => {
        expect((await own.post('/ledger', `${LEDGER}${' '.repeat(1_500_000)}`)).text).toBe(LEDGER);
      });
    }
  });

  if (platform === 'express') {
    it('reads a compressed body', async () => {
      expect((await server.post('/ledger', gzipSync(LEDGER), { 'content-encoding': 'gzip' })).text).toBe(LEDGER);
    });

    it('converts the fields of a multipart form', () => {
      @Controller()
      class UploadController {
        @Post() @UseInterceptors(FileInterceptor('file')) upload(@Body() line: Line) {
          return line;
        }
      }
      const body = new FormData();
      body.set('unit_count', '2');
      body.set('file', new Blob(['a']));
      return withServer(platform, { imports, controllers: [UploadController] }, async (own) => {
        expect((await own.get('/', { method: 'POST', body })).text).toBe('{"unit_count":2}');
      });
    });
  }

  describe('where a guard has changed the body', () => {
    let change: (request) => unknown;
    const canActivate = (context) => (change(context.switchToHttp().getRequest()), true);
    const guarded = serve(platform, { imports, controllers, prepare: (app) => app.useGlobalGuards({ canActivate }) });

    it('reads the change, with the digits and order of the rest', async () => {
      change = ({ body }) => (body.totals.Web = 5);
      expect((await guarded.post('/ledger', LEDGER)).text).toBe(LEDGER.replace('"Web":1', '"Web":5'));
    });

    it('reads a body that was replaced', async () => {
      change = (request) => (request.body = { unit_count: 9 });
      expect((await guarded.post('/line', '{"unit_count":2,"is_gift":true}')).text).toBe('{"unit_count":9}');
    });

    it('still finds a duplicate, unless the guard has set that member', async () => {
      change = ({ body }) => (body.unit_count = 9);
      expect(refusedAt(await guarded.post('/line', '{"is_gift":true,"is_gift":false}'))).toEqual(['$.is_gift']);
      expect((await guarded.post('/line', '{"unit_count":1,"unit_count":2}')).text).toBe('{"unit_count":9}');
    });

    it('follows a large number that has moved, and refuses one whose digits are in doubt', async () => {
      change = ({ body }) => body.ids.shift();
      expect((await guarded.post('/ids', '{"ids":[1,9007199254740993]}')).text).toBe('{"ids":[9007199254740993]}');
      expect(refusedAt(await guarded.post('/ids', '{"ids":[9007199254740992,9007199254740993]}'))).toEqual([
        '$.ids[0]',
      ]);
    });

    it('takes a value that is not JSON', async () => {
      change = ({ body }) => (body.when = new Date(0));
      expect((await guarded.post('/ids', '{"ids":[1]}')).text).toBe('{"ids":[1],"when":"1970-01-01T00:00:00.000Z"}');
    });
  });

  describe('options', () => {
    const postLine = (setup: Setup, body: string, check) =>
      withServer(platform, { controllers, ...setup }, async (own) => check(await own.post('/line', body)));

    it('refuses unknown members under forbidNonWhitelisted', () =>
      postLine(
        { imports: [KeywiseModule.forRoot({ validation: { whitelist: true, forbidNonWhitelisted: true } })] },
        '{"other":1}',
        (answer) => expect(refusedAt(answer)).toEqual(['$.other']),
      ));

    it('does not validate under validation: false', () =>
      postLine({ imports: [KeywiseModule.forRoot({ validation: false })] }, '{"unitCount":0}', ({ text }) =>
        expect(text).toBe('{"unitCount":0}'),
      ));

    it("lets a route's own pipe take over, with the module's serializer", () => {
      @Controller()
      class StrictController {
        @Post('line') @UsePipes(new SerializerPipe(undefined, { validation: { groups: ['strict'] } })) line(
          @Body() body: Line,
        ) {
          return body;
        }
      }
      return withServer(platform, { imports, controllers: [StrictController] }, async (own) => {
        expect(refusedAt(await own.post('/line', '{"unit_count":0,"contact":"a"}'))).toEqual(['$.contact']);
        expect((await own.post('/line', '{"unit_count":0}')).text).toBe('{"unit_count":0}');
      });
    });

    it('names a mistaken option', () => {
      expect(() => new SerializerPipe(undefined, { validation: { whitelst: true } as never })).toThrow('whitelist');
    });
  });

  describe('without the module', () => {
    @Controller()
    class AloneController {
      @Post('ledger') ledger(@Body() { ledgerId, byYear }: Ledger) {
        return `${ledgerId} ${[...byYear]}`;
      }
      @Post('line') line(@Body() line: Line) {
        return [line instanceof Line, line.unitCount];
      }
      @Post('lines') lines(@JsonBody([Line]) lines: Line[]) {
        return [lines[0] instanceof Line];
      }
    }

    it('reads @JsonBody', () =>
      withServer(platform, { controllers: [AloneController] }, async (own) => {
        expect((await own.post('/lines', '[{}]')).text).toBe('[true]');
        expect(refusedAt(await own.post('/lines', '[{"unitCount":0}]'))).toEqual(['$[0].unitCount']);
      }));

    it('reads text and forms through useGlobalPipes', () => {
      const prepare = (app) => app.useGlobalPipes(new SerializerPipe(new Serializer(SNAKE)));
      return withServer(platform, { controllers: [AloneController], prepare }, async (own) => {
        expect((await own.post('/ledger', LEDGER)).text).toBe('9007199254740993 2026,1.50,2024,2.00');
        expect((await own.post('/line', 'unit_count=2', FORM)).text).toBe('[true,2]');
        expect(refusedAt(await own.post('/line', '{"unit_count":"2"}'))).toEqual(['$.unit_count']);
        expect(refusedAt(await own.post('/lines', '[{"unit_count":0}]'))).toEqual(['$[0].unit_count']);
      });
    });
  });

  if (IS_NESTJS_12) {
    it("leaves a parameter with a Standard Schema to Nest's pipe for it", () => {
      @Controller()
      class SchemaController {
        @Post() line(@Body({ schema: standardSchema(new Serializer(SNAKE), Line) }) line: Line) {
          return [line instanceof Line, line.unitCount];
        }
      }
      const prepare = (app) => app.useGlobalPipes(new common.StandardSchemaValidationPipe());
      return withServer(platform, { imports, controllers: [SchemaController], prepare }, async (own) => {
        expect((await own.post('/', '{"unit_count":2}')).text).toBe('[true,2]');
        const { status, json } = await own.post('/', '{"unit_count":"a"}');
        expect([status, json.message]).toEqual([400, [expect.stringContaining('unit_count')]]);
      });
    });
  }
});
