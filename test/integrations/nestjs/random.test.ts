import { Controller, Get, Post, UseGuards, UseInterceptors, UsePipes } from '@nestjs/common';
import fc from 'fast-check';
import { t } from 'keywise';
import { JsonBody, JsonResponse, KeywiseModule, SerializerInterceptor, SerializerPipe } from 'keywise/nestjs';
import { expectSame, samples, seeded } from '../../support/arbitraries';
import { mapping } from './support/models';
import { serve } from './support/server';

// Plain data keeps the content of raw JSON, but not its spacing.
const SAMPLES = fc.sample(samples({ without: ['raw'] }), seeded(200)).filter(
  // Under @JsonResponse an instance of a subclass gets the declared class's `$type`, and from toJson none.
  ({ type, value, options }) =>
    !(typeof type === 'function' && value?.constructor !== type && /objects|all/.test(options.typeNames ?? '')),
);

const changeLast = { canActivate: (context) => ((context.switchToHttp().getRequest().body[1] = 2), true) };
let received: unknown[];

const controllers = SAMPLES.map(({ serializer, type, value }, index) => {
  @Controller(String(index))
  class SampleController {
    @Get()
    @UseInterceptors(mapping((result) => result), new SerializerInterceptor(serializer))
    @JsonResponse(t.tuple(type))
    write() {
      return [value];
    }

    @Get('wrapped')
    @UseInterceptors(new SerializerInterceptor(serializer))
    @JsonResponse(t.tuple(type))
    wrapped() {
      return [value];
    }

    @Post()
    @UseGuards(changeLast)
    @UsePipes(new SerializerPipe(serializer))
    read(@JsonBody(t.tuple(type, Number)) pair: unknown[]) {
      received = pair;
    }
  }
  return SampleController;
});

const prepare = (app) =>
  app.use((request, response, next) => {
    const { json } = response;
    if (request.url.endsWith('/wrapped')) response.json = (body) => json.call(response, body);
    next();
  });

describe('random types, values and options', () => {
  const server = serve('express', { imports: [KeywiseModule.forRoot()], controllers, prepare });

  it('are sent as toJson writes them, past another interceptor', async () => {
    for (const [index, { serializer, type, value }] of SAMPLES.entries())
      expect((await server.get(`/${index}`)).text).toBe(serializer.toJson([value], { type: t.tuple(type) }));
  });

  it('are sent so past a wrapper of res.json', async () => {
    for (const [index, { serializer, type, value }] of SAMPLES.entries())
      expect((await server.get(`/${index}/wrapped`)).text).toBe(serializer.toJson([value], { type: t.tuple(type) }));
  });

  it('are read back from a body that a guard has changed elsewhere', async () => {
    for (const [index, { serializer, type, value, identity }] of SAMPLES.entries()) {
      const { status, text } = await server.post(`/${index}`, `[${serializer.toJson(value, { type })},1]`);
      expect([status, text, received[1]]).toEqual([201, '', 2]);
      expectSame(received[0], value, { identity });
    }
  });
});
