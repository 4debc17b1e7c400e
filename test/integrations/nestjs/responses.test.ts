import { Readable } from 'node:stream';
import {
  Controller,
  Get,
  Header,
  HttpCode,
  NotFoundException,
  Redirect,
  Render,
  Res,
  SerializeOptions,
  Sse,
  UseInterceptors,
  type CallHandler,
} from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { Expose } from 'class-transformer';
import { JsonProperty, JsonSubTypes, JsonType, Serializer, t } from 'keywise';
import { JsonResponse, KeywiseModule, SerializerInterceptor } from 'keywise/nestjs';
import { of, tap } from 'rxjs';
import { Channel, ledger, LEDGER, Ledger, mapping, SNAKE, User } from './support/models';
import { IS_NESTJS_12, loggedErrors, moduleOf, PLATFORMS, serve, withServer, type Setup } from './support/server';

@JsonSubTypes({ discriminator: 'kind', types: () => ({ dog: Dog }) })
class Pet {
  name = 'Rex';
}

class Dog extends Pet {
  tricks = 2;
}

class StoredDog extends Dog {
  chip = 'hunter2';
}

class Owner {
  @JsonType([Pet]) pets: Pet[] = [new StoredDog()];
}

class Profile {
  @Expose() name = 'Ada';
  @Expose({ groups: ['admin'] }) email = 'ada@example.com';
  @JsonProperty({ since: 2 }) handle = 'ada';
  _cache = 1;
}

class Envelope {
  statusText = 'ok';
  constructor(public data: unknown) {}
}

@Controller()
class LedgerController {
  @Get('plain') plain() {
    return ledger();
  }

  @Get('declared') @JsonResponse(Ledger) async declared() {
    return Object.assign(ledger(), { extra: 'hunter2' });
  }
}

@Controller()
class ResponsesController {
  @Get('observable') observable() {
    return of(new User(), ledger());
  }

  @Get('owner') @JsonResponse(Owner) owner() {
    return new Owner();
  }

  @Get('channel') @JsonResponse(t.enum(Channel, 'name')) channel() {
    return Channel.Shop;
  }

  @Get('wrapped-id') @UseInterceptors(mapping((result) => result)) @JsonResponse(t.int64) wrappedId() {
    return 9007199254740993n;
  }

  @Get('text') @JsonResponse(User) text() {
    return 'accepted';
  }

  @Get('groups') @SerializeOptions({ groups: ['admin'], version: 1, excludePrefixes: ['_'] }) groups() {
    return new Profile();
  }

  @Get('exposed') @SerializeOptions({ strategy: 'excludeAll' }) exposed() {
    return new Profile();
  }

  @Get('typed') @SerializeOptions({ type: User }) typed() {
    return [{ firstName: 'Grace', password: 'hunter2' }];
  }

  @Get('call') @SerializeOptions({ excludePrefixes: ['_'] }) @JsonResponse(Profile, { groups: ['admin'] }) call() {
    return new Profile();
  }

  @Get('status') @HttpCode(202) @Header('Content-Type', 'application/hal+json') @Header('X-Own', 'yes') status() {
    return new User();
  }

  @Get('empty') @HttpCode(204) empty() {
    return new User();
  }

  @Get('passthrough') passthrough(@Res({ passthrough: true }) response) {
    response.status(409).header('X-Own', 'yes');
    return new User();
  }

  @Get('redirect') @Redirect('/first') redirect() {
    return Object.assign(new (class Target {})(), { url: '/second', statusCode: 301 });
  }

  @Sse('events') events() {
    return of({ data: { firstName: 'Ada' }, id: '1' });
  }

  @Sse('declared-events') @JsonResponse(Ledger) declaredEvents() {
    return of({ data: ledger(), id: '1' });
  }

  @Sse('instance-events') instanceEvents() {
    return of({ data: new User() }, new MessageEvent('sale', { data: ledger() }), { data: 'text' });
  }

  @Get('generator') async *generator() {
    yield new User();
    yield new User();
  }

  @Get('cursor') cursor() {
    return Readable.from([new User(), new User()]);
  }

  @Get('missing') missing() {
    throw new NotFoundException();
  }

  @Get('broken') broken() {
    return new Map([['hunter2', NaN]]);
  }

  @Get('late-broken') @UseInterceptors(mapping((data) => ({ ...data, n: NaN }))) @JsonResponse(User) lateBroken() {
    return new User();
  }
}

describe.each(PLATFORMS)('responses on %s', (platform) => {
  const imports = [KeywiseModule.forRoot(SNAKE)];
  const server = serve(platform, { imports, controllers: [LedgerController, ResponsesController] });

  it.each(['/plain', '/declared', '/observable'])('sends the bytes of toJson for %s', async (path) => {
    const { text, headers } = await server.get(path);
    expect(text).toBe(LEDGER);
    expect(text).toBe(server.app.get(Serializer).toJson(ledger()));
    expect(headers.get('content-type')).toBe('application/json; charset=utf-8');
    expect(headers.get('content-length')).toBe(String(LEDGER.length));
  });

  it.each([
    ['an unlisted subclass as its nearest listed class', '/owner', '{"pets":[{"kind":"dog","name":"Rex","tricks":2}]}'],
    ['a declared enum as JSON', '/channel', '"Shop"'],
    ['a declared bigint as JSON, also past an interceptor', '/wrapped-id', '9007199254740993'],
    ['a string as it is, where a class is declared', '/text', 'accepted'],
    ['by the groups, version and prefixes of @SerializeOptions', '/groups', '{"name":"Ada","email":"ada@example.com"}'],
    ['only exposed members under excludeAll', '/exposed', '{"name":"Ada","handle":"ada"}'],
    ['plain objects through the type of @SerializeOptions', '/typed', '[{"first_name":"Grace"}]'],
    ['by the call options of @JsonResponse', '/call', '{"name":"Ada","email":"ada@example.com","handle":"ada"}'],
  ])('writes %s', async (_, path, expected) => {
    expect((await server.get(path)).text).toBe(expected);
  });

  it('keeps status codes and headers', async () => {
    const { status, headers, text } = await server.get('/status');
    expect([status, headers.get('content-type'), headers.get('x-own'), text]).toEqual([
      202,
      'application/hal+json; charset=utf-8',
      'yes',
      '{"first_name":"Ada"}',
    ]);
    expect(await server.get('/empty')).toMatchObject({ status: 204, text: '' });
    expect(await server.get('/passthrough')).toMatchObject({ status: 409, text: '{"first_name":"Ada"}' });
    expect(await server.get('/plain', { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });
    expect((await server.get('/missing')).json).toEqual({ statusCode: 404, message: 'Not Found' });
  });

  it('leaves redirects and events of plain data alone', async () => {
    const { status, headers } = await server.get('/redirect');
    expect([status, headers.get('location')]).toEqual([301, '/second']);
    expect((await server.get('/events')).text).toContain('id: 1\ndata: {"firstName":"Ada"}\n');
  });

  it("writes an event's data without its ignored members", async () => {
    const { text } = await server.get('/instance-events');
    expect(text.match(/^(event|data): .*/gm)).toEqual([
      'data: {"first_name":"Ada"}',
      'event: sale',
      `data: ${LEDGER}`,
      'data: text',
    ]);
  });

  it("lets an outer interceptor edit an event's data", () => {
    const stamp = mapping((event) => ({ ...event, data: { at: 1, inner: { ...event.data } } }));
    const prepare = (app) => app.useGlobalInterceptors(stamp);
    return withServer(platform, { imports, controllers: [ResponsesController], prepare }, async (own) => {
      for (const path of ['/instance-events', '/declared-events'])
        expect((await own.get(path)).text).toContain(`data: {"at":1,"inner":${LEDGER}}\n`);
    });
  });

  it("writes an event's data under @JsonResponse", async () => {
    expect((await server.get('/declared-events')).text).toContain(`id: 1\ndata: ${LEDGER}\n`);
  });

  if (platform === 'express') {
    it("keeps Express's ETags", async () => {
      const etag = (await server.get('/plain')).headers.get('etag')!;
      const headers = { 'if-none-match': etag, 'cache-control': 'max-age=0' };
      expect(await server.get('/plain', { headers })).toMatchObject({ status: 304, text: '' });
    });

    it("hands a template the handler's own model", () => {
      class View {
        path = 'greeting';
        render(model, done) {
          done(null, `Hello, ${model.firstName}`);
        }
      }
      @Controller()
      class PageController {
        @Get() @Render('greeting') page() {
          return new User();
        }
      }
      const prepare = (app) => app.set('view', View);
      return withServer(platform, { imports, controllers: [PageController], prepare }, async (own) => {
        expect((await own.get('/')).text).toBe('Hello, Ada');
      });
    });
  }

  if (IS_NESTJS_12) {
    it.each(['/generator', '/cursor'])('converts each object that %s streams', async (path) => {
      expect((await server.get(path)).text).toBe('{"first_name":"Ada"}\n{"first_name":"Ada"}\n');
    });
  }

  it.each([
    ['/broken', '$.hunter2'],
    ['/late-broken', '$.n'],
  ])('answers a failure to write %s with a logged 500 that shows no data', async (path, place) => {
    loggedErrors.length = 0;
    const { status, json } = await server.get(path);
    expect([status, json]).toEqual([500, { statusCode: 500, message: 'Internal server error' }]);
    expect(loggedErrors).toEqual([expect.stringContaining(`could not be written. WriteError at ${place}`)]);
  });

  describe('beside other interceptors', () => {
    const outside = (useValue) => ({
      imports,
      controllers: [LedgerController],
      providers: [{ provide: APP_INTERCEPTOR, useValue }],
    });
    const inside = (interceptor) => {
      @Controller()
      @UseInterceptors(interceptor)
      class InterceptedController extends LedgerController {}
      return { imports, controllers: [InterceptedController] };
    };
    const expectBoth = (setup, expected: string) =>
      withServer(platform, setup, async (own) => {
        for (const path of ['/plain', '/declared', '/plain', '/declared'])
          expect((await own.get(path)).text).toBe(expected);
      });

    describe.each([
      ['outside', outside],
      ['inside', inside],
    ])('%s ours', (_, place) => {
      it('keeps digits and order in a plain envelope', () =>
        expectBoth(
          place(mapping((data) => ({ data, by: new User() }))),
          `{"data":${LEDGER},"by":{"first_name":"Ada"}}`,
        ));

      it('keeps digits and order in an envelope that is an instance', () =>
        expectBoth(place(mapping((data) => new Envelope(data))), `{"data":${LEDGER},"status_text":"ok"}`));

      it('sends the same bytes from a cache', async () => {
        const store = new Map();
        let hits = 0;
        const intercept = (context, next: CallHandler) => {
          const key = context.getHandler();
          if (store.has(key)) hits++;
          return store.has(key) ? of(store.get(key)) : next.handle().pipe(tap((result) => store.set(key, result)));
        };
        await expectBoth(place({ intercept }), LEDGER);
        expect(hits).toBe(2);
      });
    });

    it('shows an outer one no ignored member', async () => {
      const seen: string[] = [];
      await expectBoth(outside(mapping((result) => (seen.push(JSON.stringify(result)), result))), LEDGER);
      expect(new Set(seen)).toEqual(
        new Set([
          '{"ledger_id":"9007199254740993","by_year":{"2024":"2.00","2026":"1.50"},"totals":{"Shop":2,"Web":1}}',
        ]),
      );
    });

    it('sends what an outer one spreads', () =>
      expectBoth(outside(mapping((result) => ({ ...result, id: '7' }))), `${LEDGER.slice(0, -1)},"id":"7"}`));

    it('keeps digits and order in a deep copy', () =>
      expectBoth(outside(mapping((result) => JSON.parse(JSON.stringify(result)))), LEDGER));

    it('sends what an outer one edits in place', () => {
      const edit = (result) => {
        delete result.totals;
        result.by_year[2025] = 3;
        return result;
      };
      return expectBoth(
        outside(mapping(edit)),
        '{"ledger_id":9007199254740993,"by_year":{"2026":1.50,"2024":2.00,"2025":3}}',
      );
    });

    it('sends the string that an outer one makes', () =>
      expectBoth(outside(mapping((result) => Object.keys(result).join())), 'ledger_id,by_year,totals'));

    it("sends an outer one's exception as usual", () =>
      expectBoth(
        outside(
          mapping(() => {
            throw new NotFoundException();
          }),
        ),
        '{"message":"Not Found","statusCode":404}',
      ));

    it('keeps a string of digits a string where a number has the same digits and name', async () => {
      @Controller()
      class MixedController {
        @Get() mixed() {
          return [
            { id: 5n },
            { id: '5' },
            [5n, '5'],
            new Map([
              [1, 0],
              [2, 0],
            ]),
            new Map([
              [2, 0],
              [1, 0],
            ]),
          ];
        }
      }
      const setup = { ...outside(mapping((data) => ({ data }))), controllers: [MixedController] };
      await withServer(platform, setup, async (own) => {
        expect((await own.get('/')).text).toBe('{"data":[{"id":5},{"id":"5"},[5,"5"],{"1":0,"2":0},{"2":0,"1":0}]}');
      });
    });

    it('writes references once', () => {
      const options = { ...SNAKE, references: 'preserve', indent: 2 } as const;
      const setup = { ...outside(mapping((result) => result)), imports: [KeywiseModule.forRoot(options)] };
      return expectBoth(setup, new Serializer(options).toJson(ledger()));
    });

    describe('a global one', () => {
      @Controller()
      class UserController {
        @Get() one() {
          return new User();
        }
      }
      const copying = mapping((data) => ({ ...data, isUser: data instanceof User }));
      const later = moduleOf({ providers: [{ provide: APP_INTERCEPTOR, useValue: copying }] });
      const expectText = (setup: Setup, text: string) =>
        withServer(platform, { imports, controllers: [UserController], ...setup }, async (own) => {
          expect((await own.get('/')).text).toBe(text);
        });

      it.each<[string, Setup]>([
        ['useGlobalInterceptors', { prepare: (app) => app.useGlobalInterceptors(copying) }],
        ['a module that is imported later', { imports: [...imports, later] }],
      ])('copies no ignored member when it comes from %s', (_, setup) =>
        expectText(setup, '{"first_name":"Ada","isUser":false}'),
      );

      it('is inside a SerializerInterceptor that is listed before it', () => {
        const asking = mapping((data) => [data instanceof User]);
        return expectText(
          { prepare: (app) => app.useGlobalInterceptors(new SerializerInterceptor(), asking) },
          '[true]',
        );
      });
    });

    describe('under @SerializeOptions', () => {
      class Linked {
        _links = 1;
        constructor(public data: unknown) {}
      }
      const options = { type: Profile, excludeExtraneousValues: true, excludePrefixes: ['_'] };
      const wrap = mapping((data) => new Linked(data));
      @Controller()
      class ProfileController {
        @Get('bare') @SerializeOptions(options) bare() {
          return { name: 'Grace', hash: 'hunter2' };
        }
        @Get('wrapped') @UseInterceptors(wrap) @SerializeOptions(options) wrapped() {
          return this.bare();
        }
      }

      it.each([
        ['a global envelope', '/bare', (app) => app.useGlobalInterceptors(wrap)],
        ["a route's envelope", '/wrapped', undefined],
      ])('narrows the result, and not %s', (_, path, prepare) =>
        withServer(platform, { imports, controllers: [ProfileController], prepare }, async (own) => {
          expect((await own.get(path)).json).toEqual({ _links: 1, data: { name: 'Grace' } });
        }),
      );
    });

    it("hands an inner one the handler's own instance", () =>
      withServer(platform, inside(mapping((result) => [result instanceof Ledger])), async (own) => {
        expect((await own.get('/plain')).text).toBe('[true]');
      }));

    it('applies the declared type before an envelope on the same method, whichever decorator is first', async () => {
      const wrap = UseInterceptors(mapping((data) => ({ data })));
      @Controller()
      class OrderController {
        @Get('above') @wrap @JsonResponse(Ledger) above() {
          return ledger();
        }
        @Get('below') @JsonResponse(Ledger) @wrap below() {
          return ledger();
        }
      }
      await withServer(platform, { imports, controllers: [OrderController] }, async (own) => {
        for (const path of ['/above', '/below']) expect((await own.get(path)).text).toBe(`{"data":${LEDGER}}`);
      });
    });
  });

  describe('without the module', () => {
    @Controller()
    class AloneController {
      @Get('class') @UseInterceptors(SerializerInterceptor) byClass() {
        return ledger();
      }
      @Get('instance') @UseInterceptors(new SerializerInterceptor(new Serializer(SNAKE))) byInstance() {
        return ledger();
      }
      @Get('declared') @JsonResponse(Ledger) declared() {
        return ledger();
      }
    }

    it('works as a class, as an instance and through @JsonResponse alone', () =>
      withServer(platform, { controllers: [AloneController] }, async (own) => {
        expect((await own.get('/instance')).text).toBe(LEDGER);
        for (const path of ['/class', '/declared'])
          expect((await own.get(path)).text).toBe(new Serializer().toJson(ledger()));
      }));

    it('works inside a global envelope', () => {
      const prepare = (app) => app.useGlobalInterceptors(mapping((data) => ({ data })));
      const providers = [{ provide: Serializer, useValue: new Serializer(SNAKE) }];
      return withServer(platform, { controllers: [AloneController], providers, prepare }, async (own) => {
        for (const path of ['/class', '/instance']) expect((await own.get(path)).text).toBe(`{"data":${LEDGER}}`);
      });
    });

    it('converts once beside the module, with the nearer serializer', () =>
      withServer(platform, { imports: [KeywiseModule.forRoot()], controllers: [AloneController] }, async (own) => {
        expect((await own.get('/instance')).text).toBe(LEDGER);
        expect((await own.get('/class')).text).toBe(new Serializer().toJson(ledger()));
      }));
  });
});
