// Serves each generated route twice, behind Nest's own pipe and interceptor and behind ours. MODELS=200 runs more.
import * as nest from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import * as ours from 'keywise/nestjs';
import { Random } from '../../fuzz/random';
import {
  jsonData,
  jsonObject,
  model,
  portrait,
  richData,
  TARGETS,
  transformOptions,
  type Model,
} from '../class-transformer/support/generated';
import { withServer } from './support/server';

const MODELS = Number(process.env.MODELS ?? 8);
const ROUTES = 8;
const REQUESTS = 5;

function pipeOptions(random: Random, made: Model): nest.ValidationPipeOptions {
  const all = {
    whitelist: true,
    forbidNonWhitelisted: true,
    forbidUnknownValues: true,
    skipMissingProperties: true,
    stopAtFirstError: true,
    groups: ['g'],
    errorHttpStatusCode: 422,
    expectedType: random.pick(made.classes),
    validationError: random.pick([{ target: true }, { value: false }, { target: false, value: true }]),
    exceptionFactory: async (errors) => new nest.ConflictException({ errors: portrait(errors) }),
  };
  const chosen = Object.entries(all).filter(() => random.oneIn(4));
  return {
    ...Object.fromEntries(chosen),
    transform: !random.oneIn(3),
    transformOptions: transformOptions(random, made),
  };
}

/** Each of its routes answers with what its handler was given, and with generated data for the interceptor. */
function controllerOf(side: string, library: typeof ours | typeof nest, made: Model, seed: number) {
  const random = new Random(seed);
  class Routes {}
  for (let route = 0; route < ROUTES; route++) {
    const [name, dataSeed] = [`route${route}`, random.below(1e9)];
    const answer = (given: unknown) => [
      { given: JSON.stringify(portrait(given)) },
      given,
      richData(new Random(dataSeed), made, true),
    ];
    const descriptor = { value: (given: unknown) => answer(given).slice(0, route % 2 ? 3 : 1) };
    Object.defineProperty(Routes.prototype, name, descriptor);
    const type = random.oneIn(8) ? random.pick([String, Number, Object, Array]) : random.pick(made.classes);
    Reflect.defineMetadata('design:paramtypes', [type], Routes.prototype, name);
    const source = random.pick([nest.Body(), nest.Body(), nest.Body(), nest.Body('a'), nest.Query(), nest.Query('a')]);
    source(Routes.prototype, name, 0);
    const decorators = [
      nest.Post(name),
      nest.UsePipes(new library.ValidationPipe(pipeOptions(random, made))),
      nest.UseInterceptors(
        new library.ClassSerializerInterceptor(new Reflector(), route % 4 === 1 ? transformOptions(random, made) : {}),
      ),
      // Only those of the routes that send instances, so that the others show the pipe's result whole.
      nest.SerializeOptions(
        route % 4 === 3
          ? { ...transformOptions(random, made), ...(random.oneIn(2) && { type: random.pick(made.classes) }) }
          : {},
      ),
    ];
    for (const decorate of decorators) decorate(Routes.prototype, name, descriptor);
  }
  nest.Controller(`${side}/${seed}`)(Routes);
  return Routes;
}

test("the drop-ins give the status and the body that Nest's own pipe and interceptor give", async () => {
  const models = Array.from({ length: MODELS }, (_, seed) =>
    model(new Random(seed), TARGETS[seed % 2], { validated: true, functions: true }),
  );
  const controllers = models.flatMap((made, seed) => [
    controllerOf('ours', ours, made, seed),
    controllerOf('nest', nest, made, seed),
  ]);
  const statuses = new Set<number>();
  await withServer('express', { controllers }, async (server) => {
    const random = new Random(0);
    for (let index = 0; index < MODELS * ROUTES * REQUESTS; index++) {
      const query = new URLSearchParams(
        random.some(4, () => [random.pick('abcdex'), random.pick(['1', 'true', 'a'])] as [string, string]),
      );
      const path = `${index % MODELS}/route${Math.floor(index / MODELS) % ROUTES}?${query}`;
      const body = JSON.stringify(random.oneIn(10) ? [jsonData(random)] : jsonObject(random));
      const [expected, actual] = await Promise.all(
        ['nest', 'ours'].map((side) => server.post(`/${side}/${path}`, body)),
      );
      expect([path, body, actual.status, actual.text]).toEqual([path, body, expected.status, expected.text]);
      statuses.add(actual.status);
    }
  });
  expect([...statuses]).toEqual(expect.arrayContaining([201, 400, 409, 422]));
});
