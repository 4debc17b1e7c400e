import { hasSubscribers } from 'node:diagnostics_channel';
import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import {
  Body,
  Controller,
  Post,
  Req,
  Res,
  SerializeOptions,
  UseInterceptors,
  UsePipes,
  type INestApplication,
} from '@nestjs/common';
import { ApplicationConfig, NestApplication, NestFactory } from '@nestjs/core';
import { ClientProxyFactory, MessagePattern, Transport } from '@nestjs/microservices';
import { WsAdapter } from '@nestjs/platform-ws';
import { Test } from '@nestjs/testing';
import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { Serializer } from 'keywise';
import { JsonBody, KeywiseModule, SerializerPipe } from 'keywise/nestjs';
import { firstValueFrom } from 'rxjs';
import WebSocket from 'ws';
import { LEDGER, Ledger, mapping, SNAKE, User } from './support/models';
import { adapterOf, freeTcpAddress, loggedErrors, moduleOf, PLATFORMS, withServer } from './support/server';

const originalInit = NestApplication.prototype.init;
const OPTIONS = { logger: false, abortOnError: false, forceCloseConnections: true } as const;

@Controller()
class EchoController {
  @Post() echo(@Body() body: Ledger) {
    return body;
  }

  @Post('own') own(@Req() request, @Res({ passthrough: true }) response) {
    const raw: IncomingMessage = request.raw ?? request;
    inspected = () => ({
      emit: Object.hasOwn(raw, 'emit'),
      send: Object.hasOwn(response, 'send'),
      json: Object.hasOwn(response, 'json'),
    });
    return new User();
  }
}

let inspected: () => object;

// These come first: `init` stays wrapped while a pipe that was made with `new` is in memory.
describe.each(PLATFORMS)('the module on %s', (platform) => {
  it("replaces no method of Nest's, of a request or of a response", () => {
    const prepare = (app) => app.useGlobalInterceptors(mapping((result) => result));
    return withServer(
      platform,
      { imports: [KeywiseModule.forRoot()], controllers: [EchoController], prepare },
      async (server) => {
        expect((await server.post('/own', '{}')).text).toBe('{"firstName":"Ada"}');
        expect(inspected()).toEqual({ emit: false, send: false, json: false });
        expect(NestApplication.prototype.init).toBe(originalInit);
        expect(Object.hasOwn(server.app.get(ApplicationConfig), 'getGlobalInterceptors')).toBe(false);
      },
    );
  });

  it('keeps the digits in each application that one testing module makes', async () => {
    const module = await Test.createTestingModule({
      imports: [KeywiseModule.forRoot(SNAKE)],
      controllers: [EchoController],
    }).compile();
    for (let round = 0; round < 2; round++) {
      const app = module.createNestApplication(adapterOf(platform), OPTIONS);
      try {
        await app.listen(0, '127.0.0.1');
        const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: LEDGER };
        expect(await (await fetch(await app.getUrl(), request)).text()).toBe(LEDGER);
        if (platform === 'fastify')
          expect(
            (
              await app
                .getHttpAdapter()
                .getInstance()
                .inject({ ...request, url: '/' })
            ).body,
          ).toBe(LEDGER);
      } finally {
        await app.close();
      }
    }
  });

  it('leaves the process as it was beside a pipe that Nest makes, which reads the text', () => {
    @Controller()
    class AloneController {
      @Post() @UsePipes(SerializerPipe) id(@Body() { ledgerId }: Ledger) {
        return String(ledgerId);
      }
    }
    return withServer(platform, { controllers: [AloneController] }, async (server) => {
      expect((await server.post('/', '{"ledgerId":9007199254740993}')).text).toBe('9007199254740993');
      expect(NestApplication.prototype.init).toBe(originalInit);
    });
  });
});

it('hands Fastify finished text where the route has no hook', () => {
  const serializers: unknown[] = [];
  const spy = async (_, reply) => void (reply.serializer = (given) => serializers.push(given));
  const prepare = (app) => app.getHttpAdapter().getInstance().addHook('onRequest', spy);
  return withServer(
    'fastify',
    { imports: [KeywiseModule.forRoot(SNAKE)], controllers: [EchoController], prepare },
    async (server) => {
      expect([(await server.post('/', LEDGER)).text, serializers]).toEqual([LEDGER, []]);
    },
  );
});

it("does not listen to the process's other servers for a pipe that is made with new", () => {
  const prepare = (app) => app.useGlobalPipes(new SerializerPipe(new Serializer(SNAKE)));
  return withServer('express', { prepare }, () => expect(hasSubscribers('http.server.request.start')).toBe(false));
});

it('stops where the global interceptors cannot be put in order', async () => {
  const prepare = (app) => (app.get(ApplicationConfig).getGlobalInterceptors = () => []);
  const started = withServer('express', { imports: [KeywiseModule.forRoot()], prepare }, () => undefined);
  await expect(started).rejects.toThrow('under this version of NestJS');
});

it('refuses to make a pipe that could not find its application', () => {
  const { prototype } = NestApplication;
  const init = Object.getOwnPropertyDescriptor(prototype, 'init')!;
  Reflect.deleteProperty(prototype, 'init');
  try {
    expect(() => new SerializerPipe()).toThrow('under this version of NestJS');
  } finally {
    Object.defineProperty(prototype, 'init', init);
  }
});

it('loses no digit through an adapter that does not call res.json', () => {
  const padding = 'x'.repeat(10_000);
  @Controller()
  class LargeController {
    @Post() large(@Body('id') id: string) {
      return { padding, id: BigInt(id) };
    }
  }
  const prepare = (app) => {
    app.getHttpAdapter().reply = (response, body, status) =>
      response.status(status ?? response.statusCode).send(JSON.stringify(body));
  };
  const setup = { imports: [KeywiseModule.forRoot()], controllers: [LargeController], prepare };
  return withServer('express', setup, async (server) => {
    expect((await server.post('/', '{"id":"7"}')).json).toEqual({ padding, id: 7 });
    expect((await server.post('/', '{"id":"9007199254740993"}')).status).toBe(500);
    expect(loggedErrors.at(-1)).toContain('cannot send exact JSON');
  });
});

describe('applications that share their classes', () => {
  @Controller()
  class UserHandlers {
    @MessagePattern('user') user() {
      return new User();
    }
  }

  @WebSocketGateway()
  class UserGateway {
    @SubscribeMessage('user') user() {
      return new User();
    }
  }

  const apps: INestApplication[] = [];
  afterEach(() => Promise.all(apps.splice(0).map((app) => app.close())));

  async function create(...imports) {
    const root = moduleOf({ imports, controllers: [UserHandlers], providers: [UserGateway] });
    const app = await NestFactory.create(root, adapterOf('express'), OPTIONS);
    apps.push(app.useWebSocketAdapter(new WsAdapter(app)));
    return app;
  }

  /** The replies of its microservice and of its gateway. */
  async function replies(app: INestApplication, inheritAppConfig = false) {
    const tcp = { transport: Transport.TCP, options: await freeTcpAddress() } as const;
    app.connectMicroservice(tcp, { inheritAppConfig });
    await app.startAllMicroservices();
    await app.listen(0, '127.0.0.1');
    const client = ClientProxyFactory.create(tcp);
    const socket = new WebSocket((await app.getUrl()).replace('http', 'ws'));
    try {
      await once(socket, 'open');
      socket.send('{"event":"user"}');
      const fromGateway = JSON.parse(String((await once(socket, 'message'))[0]));
      return [await firstValueFrom(client.send('user', {})), fromGateway];
    } finally {
      socket.close();
      await client.close();
    }
  }

  const twice = (reply) => [reply, reply];

  it('hide ignored members after another has closed', async () => {
    const [first, second] = [await create(KeywiseModule.forRoot()), await create(KeywiseModule.forRoot())];
    await (await second.init()).close();
    expect(await replies(first)).toEqual(twice({ firstName: 'Ada' }));
  });

  it('leave the metadata as it was once the last has closed', async () => {
    const own = mapping((result) => result);
    @Controller()
    class MarkedController {
      @MessagePattern('user') @UseInterceptors(own) @SerializeOptions({ type: User }) user() {}
    }
    const enhancers = () => [
      Reflect.getMetadata('__pipes__', MarkedController),
      ...[MarkedController, MarkedController.prototype.user].map((target) =>
        Reflect.getMetadata('__interceptors__', target),
      ),
    ];
    const root = moduleOf({ imports: [KeywiseModule.forRoot()], controllers: [MarkedController] });
    const first = await NestFactory.create(root, adapterOf('express'), OPTIONS);
    const second = await NestFactory.createMicroservice(root, { logger: false });
    await first.close();
    expect(enhancers().map(({ length }) => length)).toEqual([1, 1, 2]);
    await second.close();
    expect(enhancers()).toEqual([undefined, undefined, [own]]);
  });

  it('hide ignored members in the second application of a testing module', async () => {
    const metadata = { imports: [KeywiseModule.forRoot()], controllers: [UserHandlers], providers: [UserGateway] };
    const module = await Test.createTestingModule(metadata).compile();
    for (let round = 0; round < 2; round++) {
      const app = module.createNestApplication(adapterOf('express'), OPTIONS);
      const answers = await replies(app.useWebSocketAdapter(new WsAdapter(app))).finally(() => app.close());
      expect(answers).toEqual(twice({ firstName: 'Ada' }));
    }
  });

  it('each use their own options, or none', async () => {
    const [plain, snake, without] = [
      await create(KeywiseModule.forRoot()),
      await create(KeywiseModule.forRoot(SNAKE)),
      await create(),
    ];
    expect(await replies(plain)).toEqual(twice({ firstName: 'Ada' }));
    expect(await replies(snake)).toEqual(twice({ first_name: 'Ada' }));
    expect(await replies(without)).toEqual(twice({ firstName: 'Ada', password: 'hunter2' }));
  });

  it('read @JsonBody in one without a pipe, after one with a pipe has read it', async () => {
    @Controller()
    class SharedController {
      @Post() add(@JsonBody([User]) [user]: User[]) {
        return user.password;
      }
    }
    for (const prepare of [(app) => app.useGlobalPipes(new SerializerPipe()), undefined]) {
      await withServer('express', { controllers: [SharedController], prepare }, async (server) => {
        expect((await server.post('/', '[{"password":"chosen"}]')).text).toBe('hunter2');
      });
    }
  });

  const replacesMethod = (_target, _key, { value }: PropertyDescriptor) => ({
    value: function (...args) {
      return value.apply(this, args);
    },
  });

  it.each([
    ['as it is declared', () => undefined],
    ['that a decorator replaces', replacesMethod],
  ])("read a message's @JsonBody in one without a pipe, after one with a pipe, for a method %s", async (_, below) => {
    const Below = below as MethodDecorator;
    @Controller()
    class SharedHandlers {
      @MessagePattern('add') @Below add(@JsonBody([User]) [user]: User[]) {
        return user.password;
      }
    }
    for (const pipes of [[new SerializerPipe()], []]) {
      const tcp = { transport: Transport.TCP, options: await freeTcpAddress() } as const;
      const root = moduleOf({ controllers: [SharedHandlers] });
      const service = await NestFactory.createMicroservice(root, { ...tcp, logger: false });
      const client = ClientProxyFactory.create(tcp);
      try {
        await service.useGlobalPipes(...pipes).listen();
        expect(await firstValueFrom(client.send('add', [{ password: 'chosen' }]))).toBe('hunter2');
      } finally {
        await client.close();
        await service.close();
      }
    }
  });

  it('show a global interceptor no ignored member of a reply', async () => {
    const app = await create(KeywiseModule.forRoot());
    app.useGlobalInterceptors(mapping((reply) => ({ ...reply })));
    expect(await replies(app, true)).toEqual(twice({ firstName: 'Ada' }));
  });
});
