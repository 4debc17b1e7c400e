import { once } from 'node:events';
import { Controller } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  ClientProxyFactory,
  MessagePattern,
  Payload,
  Transport,
  type TcpClientOptions,
  type TcpOptions,
} from '@nestjs/microservices';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { JsonBody, JsonResponse, KeywiseModule } from 'keywise/nestjs';
import { firstValueFrom } from 'rxjs';
import WebSocket from 'ws';
import { Channel, Ledger, SNAKE, User } from './support/models';
import { freeTcpAddress, moduleOf, PLATFORMS, serve, withServer } from './support/server';

const SENT = { ledger_id: '9007199254740993', by_year: { 2026: '1.50' }, totals: { Shop: 2 } };
const REPLY = { ...SENT, totals: { Shop: 2, Web: 3 } };
const BAD = { totals: { Post: 1 } };
const REFUSAL = { status: 'error', statusCode: 400, issues: [{ code: 'unknown_enum_value', path: '$.totals.Post' }] };

function addWeb(ledger: Ledger) {
  ledger.totals.set(Channel.Web, ledger.totals.get(Channel.Shop)! + 1);
  return ledger;
}

const imports = [KeywiseModule.forRoot(SNAKE)];

@WebSocketGateway()
class LedgerGateway {
  @SubscribeMessage('add') add(@MessageBody() ledger: Ledger) {
    return { event: 'added', data: addWeb(ledger) };
  }

  @SubscribeMessage('bare') bare(_client: unknown, ledger: Ledger) {
    return addWeb(ledger);
  }

  @SubscribeMessage('users') @JsonResponse([User]) users(@JsonBody([User]) users: User[]) {
    return { event: 'users', data: users.map((user) => ({ ...user, extra: 1 })) };
  }

  /** The ws adapter of NestJS 11 tells a client nothing of an exception, which it emits on the socket. */
  handleConnection(client: WebSocket) {
    client.on('exception', (data) => client.send(JSON.stringify({ event: 'exception', data })));
  }
}

describe.each(PLATFORMS)('a gateway on %s', (platform) => {
  const prepare = (app) => app.useWebSocketAdapter(new WsAdapter(app));
  const server = serve(platform, { imports, providers: [LedgerGateway], prepare });

  async function ask(event: string, data: unknown) {
    const socket = new WebSocket(server.url.replace('http', 'ws'));
    try {
      await once(socket, 'open');
      socket.send(JSON.stringify({ event, data }));
      return JSON.parse(String((await once(socket, 'message'))[0]));
    } finally {
      socket.close();
    }
  }

  it('makes a keyed round trip', async () => {
    expect(await ask('add', SENT)).toEqual({ event: 'added', data: REPLY });
    expect(await ask('bare', SENT)).toEqual(REPLY);
  });

  it('applies declared types to the payload and to the data of the reply', async () => {
    expect(await ask('users', [{ first_name: 'Grace' }])).toEqual({ event: 'users', data: [{ first_name: 'Grace' }] });
  });

  it('reports a bad payload with its issues', async () => {
    expect(await ask('add', BAD)).toMatchObject({ event: 'exception', data: REFUSAL });
  });
});

@Controller()
class LedgerHandlers {
  @MessagePattern('add') add(@Payload() ledger: Ledger) {
    return addWeb(ledger);
  }

  @MessagePattern('broken') broken() {
    return new Map([['hunter2', NaN]]);
  }
}

describe('a TCP microservice', () => {
  let tcp: TcpClientOptions & TcpOptions;
  beforeEach(async () => void (tcp = { transport: Transport.TCP, options: await freeTcpAddress() }));
  const setup = { imports, controllers: [LedgerHandlers] };

  async function expectConversion() {
    const client = ClientProxyFactory.create(tcp);
    try {
      expect(await firstValueFrom(client.send('add', SENT))).toEqual(REPLY);
      await expect(firstValueFrom(client.send('add', BAD))).rejects.toMatchObject(REFUSAL);
      await expect(firstValueFrom(client.send('broken', {}))).rejects.toEqual({
        status: 'error',
        message: 'Internal server error',
      });
    } finally {
      await client.close();
    }
  }

  it('makes a keyed round trip, and reports failures', async () => {
    const service = await NestFactory.createMicroservice(moduleOf(setup), { ...tcp, logger: false });
    try {
      await service.listen();
      await expectConversion();
    } finally {
      await service.close();
    }
  });

  it.each([false, true])('does so in a hybrid application, with inheritAppConfig: %s', (inheritAppConfig) => {
    const prepare = (app) => {
      app.connectMicroservice(tcp, { inheritAppConfig });
      return app.startAllMicroservices();
    };
    return withServer('express', { ...setup, prepare }, expectConversion);
  });
});
