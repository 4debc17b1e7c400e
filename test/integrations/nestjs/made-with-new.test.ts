import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Body, Controller, Post, Scope, UsePipes, ValidationPipe } from '@nestjs/common';
import { NestApplication } from '@nestjs/core';
import { Serializer } from 'keywise';
import { SerializerInterceptor, SerializerPipe } from 'keywise/nestjs';
import { LEDGER, Ledger, SNAKE } from './support/models';
import { PLATFORMS, withServer, type Platform, type Setup } from './support/server';

setFlagsFromString('--expose-gc');
const gc: () => void = runInNewContext('gc');

const originalInit = NestApplication.prototype.init;
const isWrapped = () => NestApplication.prototype.init !== originalInit;

/** Finalizers run in a later task, and a closed server's sockets take a moment to go. */
async function collectGarbage(rounds: number) {
  for (let round = 0; round < rounds && isWrapped(); round++) {
    gc();
    await setTimeout(20);
  }
}

// Nest binds the enhancers of a request-scoped route at each request, and so does not look at them at start-up.
@Controller({ scope: Scope.REQUEST })
class EchoController {
  @Post() echo(@Body() body: Ledger) {
    return body;
  }
}

function globally(pipe: SerializerPipe, ...rivals: ValidationPipe[]): Setup {
  const interceptor = new SerializerInterceptor(new Serializer(SNAKE));
  const prepare = (app) => app.useGlobalPipes(pipe, ...rivals).useGlobalInterceptors(interceptor);
  return { controllers: [EchoController], prepare };
}

const newPipe = () => new SerializerPipe(new Serializer(SNAKE));

function expectEcho(platform: Platform, setup: Setup) {
  return withServer(platform, setup, async (server) => expect((await server.post('/', LEDGER)).text).toBe(LEDGER));
}

// This comes first: the later tests leave enhancers in the metadata of classes, which Nest may keep.
describe.each(PLATFORMS)("Nest's init on %s", (platform) => {
  it('is as it was once the application has closed and its enhancers are garbage', async () => {
    await expectEcho(platform, globally(newPipe()));
    // NestJS 10 on Fastify keeps the last application in memory, with or without keywise.
    await withServer(platform, {}, () => undefined);
    await collectGarbage(100);
    expect(isWrapped()).toBe(false);
  });
});

describe.each(PLATFORMS)('a pipe that outlives its application on %s', (platform) => {
  it('reads the text in the next, and stops its start-up beside a ValidationPipe', async () => {
    const pipe = newPipe();
    await expectEcho(platform, globally(pipe));
    await collectGarbage(3);
    await expectEcho(platform, globally(pipe));
    const started = withServer(platform, globally(pipe, new ValidationPipe()), () => undefined);
    await expect(started).rejects.toThrow('Remove the global ValidationPipe.');
  });

  it('reads the text in the next from a method and from a parameter', async () => {
    @Controller({ scope: Scope.REQUEST })
    class MethodController {
      @Post() @UsePipes(newPipe()) id(@Body() { ledgerId }: Ledger) {
        return String(ledgerId);
      }
    }
    @Controller({ scope: Scope.REQUEST })
    class ParameterController {
      @Post() id(@Body(newPipe()) { ledgerId }: Ledger) {
        return String(ledgerId);
      }
    }
    for (const controller of [MethodController, ParameterController, MethodController, ParameterController]) {
      await withServer(platform, { controllers: [controller] }, async (server) => {
        expect((await server.post('/', LEDGER)).text).toBe('9007199254740993');
      });
    }
  });
});

it('finds the application of a pipe that is made after a spy on init was restored', async () => {
  newPipe();
  NestApplication.prototype.init = originalInit;
  await expectEcho('express', globally(newPipe()));
});
