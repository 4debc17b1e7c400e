import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Injectable,
  Module,
  Param,
  Post,
  Scope,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, ExternalContextCreator, Reflector } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { ContractError, DictionaryKeys, JsonProperty, JsonType, Serializer } from 'keywise';
import { JsonBody, JsonResponse, KeywiseModule, SerializerInterceptor, SerializerPipe } from 'keywise/nestjs';
import { LEDGER, Ledger, SNAKE, User } from './support/models';
import { adapterOf, PLATFORMS, withServer, type Setup } from './support/server';

@Controller()
class EchoController {
  @Post() echo(@Body() body: Ledger) {
    return body;
  }
}

const imports = [KeywiseModule.forRoot(SNAKE)];
const controllers = [EchoController];

describe.each(PLATFORMS)('KeywiseModule on %s', (platform) => {
  const expectEcho = (setup: Setup) =>
    withServer(platform, setup, async (server) => expect((await server.post('/', LEDGER)).text).toBe(LEDGER));

  it('takes its options from another provider', () => {
    @Module({ providers: [{ provide: 'casing', useValue: 'snake_case' }], exports: ['casing'] })
    class SettingsModule {}
    const module = KeywiseModule.forRootAsync({
      imports: [SettingsModule],
      inject: ['casing'],
      useFactory: async (namingPolicy: 'snake_case') => ({ namingPolicy }),
    });
    return expectEcho({ imports: [module], controllers });
  });

  it('provides the Serializer to every module', () => {
    @Injectable()
    class Exporter {
      constructor(readonly serializer: Serializer) {}
    }
    @Module({ providers: [Exporter] })
    class FeatureModule {}
    return withServer(platform, { imports: [...imports, FeatureModule] }, ({ app }) => {
      expect(app.get(Exporter).serializer.toJson(new User())).toBe('{"first_name":"Ada"}');
    });
  });

  it('serves a request-scoped controller with inherited routes', () => {
    @Controller({ scope: Scope.REQUEST })
    class ScopedController extends EchoController {}
    return expectEcho({ imports, controllers: [ScopedController] });
  });

  it('converts once when it is imported twice', () =>
    expectEcho({ imports: [...imports, KeywiseModule.forRoot(SNAKE)], controllers }));

  it('works in a testing module', async () => {
    const module = await Test.createTestingModule({ imports, controllers }).compile();
    const app = module.createNestApplication(adapterOf(platform), { forceCloseConnections: true });
    try {
      await app.listen(0, '127.0.0.1');
      const headers = { 'content-type': 'application/json' };
      expect(await (await fetch(await app.getUrl(), { method: 'POST', headers, body: LEDGER })).text()).toBe(LEDGER);
    } finally {
      await app.close();
    }
  });
});

describe('the start-up', () => {
  const start = (setup: Setup) => withServer('express', { imports, controllers, ...setup }, () => undefined);

  @Controller()
  class PipedController {
    @Post() @UsePipes(ValidationPipe) create(@Body() _: Ledger) {}
  }

  @Controller()
  @UseInterceptors(ClassSerializerInterceptor)
  class InterceptedController {
    @Get() list() {}
  }

  class OwnValidationPipe extends ValidationPipe {}

  it.each<[string, Setup]>([
    ['the global ValidationPipe', { prepare: (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true })) }],
    ['the global ValidationPipe', { providers: [{ provide: APP_PIPE, useClass: OwnValidationPipe }] }],
    ['the ValidationPipe of PipedController.create', { controllers: [PipedController] }],
    [
      'the global ClassSerializerInterceptor',
      { prepare: (app) => app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector))) },
    ],
    [
      'the global ClassSerializerInterceptor',
      { providers: [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }] },
    ],
    ['the ClassSerializerInterceptor of InterceptedController.list', { controllers: [InterceptedController] }],
  ])('stops, and says to remove %s', async (rival, setup) => {
    await expect(start(setup)).rejects.toThrow(`Remove ${rival}.`);
  });

  @Controller()
  class OwnPipeController {
    @Post() @UsePipes(new SerializerPipe()) create(@Body() _: Ledger) {}
  }

  it.each<[string, Setup]>([
    ['the global ValidationPipe', { prepare: (app) => app.useGlobalPipes(new SerializerPipe(), new ValidationPipe()) }],
    [
      'the global ValidationPipe',
      { controllers: [OwnPipeController], providers: [{ provide: APP_PIPE, useClass: ValidationPipe }] },
    ],
    [
      'the ValidationPipe of PipedController.create',
      { controllers: [PipedController], prepare: (app) => app.useGlobalPipes(new SerializerPipe()) },
    ],
    [
      'the ClassSerializerInterceptor of InterceptedController.list',
      {
        controllers: [InterceptedController],
        prepare: (app) => app.useGlobalInterceptors(new SerializerInterceptor()),
      },
    ],
  ])('stops beside one of ours that is made with new, and says to remove %s', async (rival, setup) => {
    await expect(start({ imports: [], ...setup })).rejects.toThrow(`Remove ${rival}.`);
  });

  it('leaves alone an application that uses none of ours', async () => {
    new SerializerPipe();
    await expect(
      start({ imports: [], prepare: (app) => app.useGlobalPipes(new ValidationPipe()) }),
    ).resolves.toBeUndefined();
  });

  it('allows a ValidationPipe on a route that takes only primitives', () => {
    @Controller()
    class PrimitiveController {
      @Get(':id') @UsePipes(new ValidationPipe({ transform: true })) one(@Param('id') id: number) {
        return [id];
      }
    }
    return withServer('express', { imports, controllers: [PrimitiveController] }, async (server) => {
      expect((await server.get('/7')).text).toBe('[7]');
    });
  });

  class Vague {
    @DictionaryKeys(Number) totals!: Record<number, number>;
  }

  class Clashing {
    @JsonProperty('id') first = 1;
    @JsonProperty('id') second = 2;
  }

  class Holder {
    @JsonType([Clashing]) parts: Clashing[] = [];
  }

  it("reports the mistakes of a request's classes, with the route", async () => {
    @Controller()
    class BadController {
      @Post('a') vague(@Body() _: Vague) {}
      @Post('b') nested(@JsonBody([Holder]) _: Holder[]) {}
    }
    const error = await start({ controllers: [BadController] }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ContractError);
    expect(error.issues.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^Vague.totals .*BadController.vague/),
      expect.stringMatching(/^Clashing.first and Clashing.second .*BadController.nested/),
    ]);
  });

  it('reports them for a pipe that is made with new and given a serializer', async () => {
    @Controller()
    class BadController {
      @Post() vague(@Body() _: Vague) {}
    }
    const prepare = (app) => app.useGlobalPipes(new SerializerPipe(new Serializer()));
    await expect(start({ imports: [], controllers: [BadController], prepare })).rejects.toThrow('BadController.vague');
  });

  it("reports the mistakes of a response's classes, also without the module", async () => {
    @Controller()
    @UseInterceptors(SerializerInterceptor)
    class DeclaredController {
      @Get() @JsonResponse(Holder) one() {}
    }
    @Controller()
    class EmittedController {
      @Get() one(): Holder {
        return new Holder();
      }
    }
    await expect(start({ imports: [], controllers: [DeclaredController] })).rejects.toThrow('DeclaredController.one');
    await expect(start({ controllers: [EmittedController] })).rejects.toThrow('EmittedController.one');
  });

  it('refuses a type that is undefined, as a circular import leaves it', () => {
    expect(() => JsonResponse(undefined as never)).toThrow('imported in a circle');
    expect(() => JsonBody(undefined)).toThrow('imported in a circle');
  });
});

// @nestjs/graphql runs its resolvers through this creator, and its @Args has the number of @Body.
describe('a GraphQL resolver', () => {
  @Injectable()
  class Resolver {
    resolve(@Body() input: Ledger) {
      return { input, user: new User() };
    }
  }

  it.each([
    ['a query', true],
    ['a field, which has no interceptors', false],
  ])('is left alone for %s', (_, interceptors) =>
    withServer('express', { imports, controllers, providers: [Resolver] }, async ({ app }) => {
      const resolver = app.get(Resolver);
      const resolve = app
        .get(ExternalContextCreator)
        .create(
          resolver,
          resolver.resolve as never,
          'resolve',
          '__routeArguments__',
          { exchangeKeyForValue: (_type, _data, args) => args[1] },
          undefined,
          undefined,
          { interceptors },
          'graphql',
        );
      const input = { ledgerId: 'not a number' };
      const result = await resolve({}, input, {}, {});
      expect(result.input).toBe(input);
      expect(result.user).toBeInstanceOf(User);
    }),
  );
});
