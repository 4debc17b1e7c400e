import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Post,
  SerializeOptions,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import fc from 'fast-check';
import { KeywiseModule, type ValidationOptions } from 'keywise/nestjs';
import { of } from 'rxjs';
import { seeded } from '../../support/arbitraries';
import { dto, dtoSpecs, markersIn, view, viewSpecs } from './support/generated';
import { mapping } from './support/models';
import { PLATFORMS, serve, type Platform, type Setup } from './support/server';

// Each generated route is served twice: by plain Nest, with its global ValidationPipe and ClassSerializerInterceptor,
// and by KeywiseModule. What the first hides or refuses, the second must.

const RETURNS = {
  value: (value) => value,
  list: (value) => [value],
  promise: async (value) => value,
  observable: (value) => of(value),
};

const INTERCEPTORS = {
  none: [],
  passing: [mapping((result) => result)],
  promising: [mapping(async (result) => result)],
  envelope: [mapping((data) => ({ data }))],
};

const RESULTS = fc.sample(
  fc.record({
    spec: viewSpecs(),
    form: fc.constantFrom('instance', 'instance', 'plain', 'foreign'),
    returns: fc.constantFrom(...Object.keys(RETURNS)),
    interceptors: fc.constantFrom(...Object.keys(INTERCEPTORS)),
    options: fc.record(
      {
        groups: fc.constantFrom(['admin'], ['guest']),
        version: fc.constantFrom(1, 2),
        excludePrefixes: fc.constant(['_']),
        strategy: fc.constantFrom('exposeAll' as const, 'excludeAll' as const),
        excludeExtraneousValues: fc.boolean(),
      },
      { requiredKeys: [] },
    ),
  }),
  { ...seeded(60), unbiased: true },
);

const resultControllers = RESULTS.map(({ spec, form, returns, interceptors, options }, index) => {
  const { type, forms } = view(spec);
  // Plain Nest would take an envelope for the stated type.
  const around = form !== 'instance' && interceptors === 'envelope' ? [] : INTERCEPTORS[interceptors];
  @Controller(String(index))
  class ResultController {
    @Get()
    @UseInterceptors(...around)
    @SerializeOptions(form === 'instance' ? options : { ...options, type })
    result() {
      return RETURNS[returns](forms[form]);
    }
  }
  return ResultController;
});

/** Takes a member out of data, at every depth. */
const redact = (data) => JSON.parse(JSON.stringify(data, (key, value) => (key === 'p1' ? undefined : value)));

function redactingMiddleware(platform: Platform, app) {
  if (platform === 'fastify')
    return app
      .getHttpAdapter()
      .getInstance()
      .addHook('preSerialization', async (_, __, body) => redact(body));
  return app.use((_, response, next) => {
    const { json } = response;
    response.json = (body) => json.call(response, redact(body));
    next();
  });
}

// Nest's interceptor hands a promise on to those outside it.
const wrapping = mapping(async (data) => ({ data: structuredClone(await data) }));
const SURROUNDINGS: Record<string, (platform: Platform) => Setup> = {
  'nothing else': () => ({}),
  'a global interceptor that hides a member': () => ({
    providers: [{ provide: APP_INTERCEPTOR, useValue: mapping(async (data) => redact(await data)) }],
  }),
  'a global envelope and middleware that hides a member': (platform) => ({
    providers: [{ provide: APP_INTERCEPTOR, useValue: wrapping }],
    prepare: (app) => redactingMiddleware(platform, app),
  }),
};

const BODIES = fc.sample(dtoSpecs(), { ...seeded(50), unbiased: true }).map((spec) => ({ spec, ...dto(spec) }));

const bodyControllers = BODIES.map(({ type }, index) => {
  @Controller(String(index))
  class BodyController {
    @Post() take(@Body() body: unknown) {
      return JSON.stringify(body);
    }
  }
  Reflect.defineMetadata('design:paramtypes', [type], BodyController.prototype, 'take');
  return BodyController;
});

const VALIDATIONS: ValidationOptions[] = [
  {},
  { whitelist: true },
  { whitelist: true, forbidNonWhitelisted: true },
  { forbidUnknownValues: true, skipMissingProperties: true },
  { groups: ['strict'], whitelist: true, stopAtFirstError: true },
];

/** The members of the body itself that the messages of a 400 are about. */
const membersIn = (messages: string[]) => messages.flatMap((message) => /\b(p\d|extra)\b/.exec(message)?.[0] ?? []);
const without = (all: string[], some: string[]) => all.filter((item) => !some.includes(item));

describe.each(PLATFORMS)('beside plain Nest on %s', (platform) => {
  describe.each(Object.entries(SURROUNDINGS))('with %s', (_, surround) => {
    const setup = { controllers: resultControllers, ...surround(platform) };
    const providers = [...(setup.providers ?? []), { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }];
    const nest = serve(platform, { ...setup, providers });
    const keywise = serve(platform, { ...setup, imports: [KeywiseModule.forRoot()] });

    it('a response hides what Nest hides, and shows what Nest shows of an instance', async () => {
      const differences: object[] = [];
      let shown = 0;
      for (const [index, sample] of RESULTS.entries()) {
        const [theirs, ours] = await Promise.all([nest.get(`/${index}`), keywise.get(`/${index}`)]);
        const [expected, found] = [markersIn(theirs.text), markersIn(ours.text)];
        const isLost = sample.form === 'instance' && without(expected, found).length > 0;
        if (ours.status !== 200 || without(found, expected).length > 0 || isLost)
          differences.push({ sample: JSON.stringify(sample), theirs: theirs.text, ours: ours.text });
        shown += found.length;
      }
      expect(differences).toEqual([]);
      expect(shown).toBeGreaterThan(RESULTS.length / 4);
    });
  });

  describe.each(VALIDATIONS)('under %j', (validation) => {
    const prepare = (app) => app.useGlobalPipes(new ValidationPipe({ transform: true, ...validation }));
    const nest = serve(platform, { controllers: bodyControllers, prepare });
    const keywise = serve(platform, { controllers: bodyControllers, imports: [KeywiseModule.forRoot({ validation })] });

    it('a request is refused where Nest refuses it, for every member, and the handler gets no more', async () => {
      const differences: object[] = [];
      const statuses = new Set<number>();
      for (const [index, { spec, body, isWellTyped, untyped }] of BODIES.entries()) {
        const text = JSON.stringify(body);
        const [theirs, ours] = await Promise.all([nest.post(`/${index}`, text), keywise.post(`/${index}`, text)]);
        // Nest's whitelist empties a member of no stated class. The manual says that we leave it whole.
        const allowed = [...markersIn(theirs.text), ...untyped];
        const agrees =
          theirs.status === 400
            ? ours.status === 400 && without(membersIn(theirs.json.message), membersIn(ours.json.message)).length === 0
            : ours.status === 400
              ? !isWellTyped
              : ours.status === 201 && without(markersIn(ours.text), allowed).length === 0;
        if (!agrees) differences.push({ spec: JSON.stringify(spec), text, theirs: theirs.text, ours: ours.text });
        statuses.add(ours.status);
      }
      expect(differences).toEqual([]);
      expect(statuses).toEqual(new Set([201, 400]));
    });
  });
});
