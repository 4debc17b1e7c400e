import { Readable } from 'node:stream';
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import { Controller, Get, UseInterceptors } from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { Keyv } from 'keyv';
import { Serializer } from 'keywise';
import { JsonResponse, KeywiseModule, SerializerInterceptor } from 'keywise/nestjs';
import { ledger, LEDGER, mapping, SNAKE, User } from './support/models';
import { IS_NESTJS_12, PLATFORMS, serve, withServer, type Platform, type Setup } from './support/server';

const ADA = '{"first_name":"Ada"}';
const LONG = 'é'.repeat(10_000);
const imports = [KeywiseModule.forRoot(SNAKE)];

class Plumber extends User {
  pipe() {}
  on() {}
}

class Page {
  items = [new User()];
  total = 1;
  async *[Symbol.asyncIterator]() {
    yield* this.items;
  }
}

@Controller()
class ResultsController {
  @Get('user') user() {
    return new User();
  }

  @Get('ledger') ledger() {
    return ledger();
  }

  @Get('large') large() {
    return Object.assign(new User(), { firstName: LONG });
  }

  @Get('plumber') plumber() {
    return new Plumber();
  }

  @Get('page') page() {
    return new Page();
  }

  @Get('promised') @UseInterceptors(mapping(async (result) => result)) promised() {
    return new User();
  }

  @Get('declared') @UseInterceptors(mapping(async (result) => result)) @JsonResponse(User) declared() {
    return new User();
  }

  @Get('generator') async *generator() {
    yield new User();
  }

  @Get('cursor') cursor() {
    return Readable.from([new User()]);
  }

  @Get('bytes') bytes() {
    return Readable.from(['a,b'], { objectMode: false });
  }
}

const controllers = [ResultsController];

function expectTexts(platform: Platform, setup: Setup, expected: Record<string, string>) {
  return withServer(platform, { imports, controllers, ...setup }, async (server) => {
    for (const [path, text] of Object.entries(expected))
      expect([path, (await server.get(path)).text]).toEqual([path, text]);
  });
}

const globally = (change): Setup => ({ prepare: (app) => app.useGlobalInterceptors(mapping(change)) });

describe.each(PLATFORMS)('on %s', (platform) => {
  it('an instance with a pipe method is no stream', () => expectTexts(platform, {}, { '/plumber': ADA }));

  it('a large body is sent as JSON, also without the module', async () => {
    const prepare = (app) => app.useGlobalInterceptors(new SerializerInterceptor(new Serializer(SNAKE)));
    for (const setup of [{ imports }, { prepare }]) {
      await withServer(platform, { controllers, ...setup }, async (server) => {
        const { text, headers } = await server.get('/large');
        expect([text, headers.get('content-type')]).toEqual([
          `{"first_name":"${LONG}"}`,
          'application/json; charset=utf-8',
        ]);
        expect(headers.has('etag')).toBe(platform === 'express');
      });
    }
  });

  it('an async iterable is a stream only where Nest streams it', () =>
    expectTexts(platform, {}, { '/page': IS_NESTJS_12 ? `${ADA}\n` : `{"items":[${ADA}],"total":1}` }));

  it("an interceptor's promise is awaited", async () => {
    await expectTexts(
      platform,
      globally(async (data) => ({ data, by: new User() })),
      {
        '/promised': `{"data":${ADA},"by":${ADA}}`,
        '/declared': `{"data":${ADA},"by":${ADA}}`,
        '/ledger': `{"data":${LEDGER},"by":${ADA}}`,
      },
    );
  });

  if (IS_NESTJS_12) {
    it('a stream is taken out of an envelope', () =>
      expectTexts(
        platform,
        globally((data) => ({ data })),
        { '/generator': `${ADA}\n`, '/cursor': `${ADA}\n`, '/bytes': 'a,b' },
      ));
  }

  if (IS_NESTJS_12 || platform === 'fastify')
    it('a stream of bytes is sent', () => expectTexts(platform, {}, { '/bytes': 'a,b' }));

  describe('a CacheInterceptor with Keyv', () => {
    let calls = 0;
    class OwnCache extends CacheInterceptor {}
    const counted = () => (calls++, new User());

    @Controller()
    class CachedController {
      @Get('method') @UseInterceptors(CacheInterceptor) method() {
        return counted();
      }
      @Get('inner') @UseInterceptors(OwnCache, mapping((user) => (user instanceof User ? user : 'plain'))) inner() {
        return counted();
      }
    }
    @Controller()
    @UseInterceptors(CacheInterceptor)
    class CachedClassController {
      @Get('class') byClass() {
        return counted();
      }
    }
    @Controller()
    class UncachedController {
      @Get('global') global() {
        return counted();
      }
    }

    const store = new Map<string, string>();
    const cache = CacheModule.register({ stores: [new Keyv({ store })] });
    const local = serve(platform, {
      imports: [...imports, cache],
      controllers: [CachedController, CachedClassController],
    });
    const providers = [{ provide: APP_INTERCEPTOR, useClass: CacheInterceptor }];
    const global = serve(platform, { imports: [...imports, cache], controllers: [UncachedController], providers });

    it.each([
      ['/method', local],
      ['/inner', local],
      ['/class', local],
      ['/global', global],
    ])('stores and sends no ignored member for %s', async (path, server) => {
      calls = 0;
      expect([(await server.get(path)).text, (await server.get(path)).text, calls]).toEqual([ADA, ADA, 1]);
      expect([...store.values()].join()).not.toContain('hunter2');
    });
  });

  describe("the platform's own hooks", () => {
    type Hook = (change: (data) => unknown) => Setup['prepare'];
    const wrapJson = (owner, change) => {
      const { json } = owner;
      owner.json = function (body) {
        return json.call(this, change(body));
      };
    };
    const onText = (change, text) => JSON.stringify(change(JSON.parse(text)));
    const hooks: Record<Platform, Record<string, Hook>> = {
      express: {
        'a wrapper of res.json': (change) => (app) =>
          app.use((_, response, next) => (wrapJson(response, change), next())),
        "a wrapper of the application's response.json": (change) => (app) =>
          wrapJson(app.getHttpAdapter().getInstance().response, change),
        'a json replacer': (change) => (app) =>
          app
            .getHttpAdapter()
            .getInstance()
            .set('json replacer', (key, value) => (key === '' ? change(value) : value)),
      },
      fastify: {
        'a preSerialization hook': (change) => (app) =>
          app
            .getHttpAdapter()
            .getInstance()
            .addHook('preSerialization', async (_, __, body) => change(body)),
        "the server's reply serializer": (change) => (app) =>
          app
            .getHttpAdapter()
            .getInstance()
            .setReplySerializer((body) => JSON.stringify(change(body))),
        "a reply's own serializer": (change) => (app) =>
          app
            .getHttpAdapter()
            .getInstance()
            .addHook(
              'onRequest',
              async (_, reply) =>
                void reply.type('application/json').serializer((body) => JSON.stringify(change(body))),
            ),
      },
    };
    const mask = (body) => ({ ...body, first_name: '***' });
    const masked = { '/user': '{"first_name":"***"}', '/ledger': `${LEDGER.slice(0, -1)},"first_name":"***"}` };

    describe.each(Object.entries(hooks[platform]))('%s', (_, hook) => {
      it('edits the data, and the rest keeps its digits and order', () =>
        expectTexts(platform, { prepare: hook(mask) }, masked));

      it('does so without the module', () => {
        const prepare = (app) => (
          hook(mask)!(app),
          app.useGlobalInterceptors(new SerializerInterceptor(new Serializer(SNAKE)))
        );
        return expectTexts(platform, { imports: [], prepare }, masked);
      });
    });

    it('a hook on the text gets a string', () => {
      const prepare = (app) =>
        platform === 'fastify'
          ? app
              .getHttpAdapter()
              .getInstance()
              .addHook('onSend', async (_, __, text) => (typeof text === 'string' ? onText(mask, text) : text))
          : app.use((_, response, next) => {
              const { send } = response;
              response.send = (text) => send.call(response, typeof text === 'string' ? onText(mask, text) : text);
              next();
            });
      return expectTexts(platform, { prepare }, { '/user': masked['/user'], '/large': masked['/user'] });
    });

    if (platform === 'fastify') {
      const schema = { type: 'object', properties: { ledger_id: { type: 'integer' } } };
      it.each([
        ['a status', { 200: schema }],
        ['a content type', { '2xx': { content: { 'application/json': { schema } } } }],
      ])('a response schema for %s chooses the members, and rounds no digit', (_, response) => {
        const prepare = (app) =>
          app
            .getHttpAdapter()
            .getInstance()
            .addHook('onRoute', (route) => void (route.schema = { response }));
        return expectTexts(platform, { prepare }, { '/ledger': '{"ledger_id":9007199254740993}', '/user': '{}' });
      });
    }
  });
});
