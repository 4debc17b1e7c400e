import { Body, Controller, ForbiddenException, Post, Query } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import { IsEmail, IsInt, Min, ValidateBy, ValidateNested } from 'class-validator';
import { JsonProperty, JsonType, OnDeserialized, t } from 'keywise';
import { KeywiseModule, type KeywiseModuleOptions } from 'keywise/nestjs';
import { SNAKE } from './support/models';
import { PLATFORMS, refusedAt, serve, withServer } from './support/server';

const runs: string[] = [];

class Line {
  @IsInt() @Min(1) count!: number;
}

class Person {
  @IsInt() age!: number;
  @IsEmail() email!: string;
  @ValidateNested({ each: true }) @JsonType([Line]) lines: Line[] = [];
  @JsonType([Number]) ids: number[] = [];
}

class Untyped {
  @ValidateNested({ each: true }) lines!: Line[];
  @ValidateNested() main!: Line | null;
}

function fail(error: Error): never {
  throw error;
}

class Fragile {
  @JsonProperty() size?: number;
  @Transform(() => fail(new Error('no table tenant_7'))) tenant?: string;
  @Transform(() => fail(new ForbiddenException())) role?: string;
  @ValidateBy({ name: 'short', validator: { validate: (name) => name.length < 9 } }) name!: string;
}

class Watched {
  @OnDeserialized() done() {
    runs.push('hook');
  }
}

class Hooked extends Watched {
  @IsInt() age!: number;
  @IsEmail() email!: string;
}

class Team extends Watched {
  @ValidateNested() @JsonProperty({ required: true }) lead!: Hooked;
  @Min(1) size!: number;
}

class Counted {
  @Transform(({ value }) => (runs.push('transform'), value)) first?: string;
  @JsonProperty() inner?: Watched;
  @Type(() => Number) last?: number;
}

/** As a build for ES2021 leaves them. */
class Note {
  declare title: string;
  declare starCount: number;
}

class Checked {
  @IsInt() declare stars: number;
}

class Place {
  @JsonProperty() name?: string;
  @JsonType(t.int64) id?: bigint;
}

@Controller()
class BodyController {
  @Post('person') person(@Body() _: Person) {}
  @Post('line') line(@Query() _: Line) {}
  @Post('fragile') fragile(@Body() _: Fragile) {}
  @Post('team') team(@Body() _: Team) {}
  @Post('counted') counted(@Body() _: Counted) {}

  @Post('untyped') untyped(@Body() body: Untyped) {
    return JSON.stringify(body);
  }

  @Post('note') note(@Body() note: Note) {
    return JSON.stringify([note instanceof Note, note]);
  }

  @Post('checked') checked(@Body() body: Checked) {
    return JSON.stringify(body);
  }

  @Post('place') place(@Body() body: Place) {
    return body;
  }
}

const controllers = [BodyController];
const STRICT = { validation: { whitelist: true, forbidNonWhitelisted: true } };

describe('a 400', () => {
  const logged: string[] = [];
  const record = (level: string) => (message, stack) => logged.push(`${level} ${message} ${stack}`);
  const logger = { log() {}, warn() {}, error: record('error'), debug: record('debug') };
  const server = serve('express', { imports: [KeywiseModule.forRoot(STRICT)], controllers, options: { logger } });
  beforeEach(() => void (logged.length = 0));

  it('names no option of the server, and the log does', async () => {
    const { json } = await server.post('/person', '{"age":"3","email":"a@example.com","ids":[null],"admin":true}');
    expect(json.message).toEqual([
      '$.age: Expected a number, found a string that holds one.',
      '$.ids[0]: Expected a number, found null.',
      '$.admin: Person has no member "admin".',
    ]);
    expect(logged).toEqual([
      expect.stringMatching(/^debug BodyController.person .*coerce.*t.nullable.*unknownMembers/),
    ]);
  });

  it('does not blame a value of the query for being a string', async () => {
    const { json } = await server.post('/line?count=many', '{}');
    expect(json.message).toEqual(['$.count: Expected a number, found other text.']);
  });

  it("quotes no exception of the server's, and the log does", async () => {
    const answer = await server.post('/fragile', '{"size":"a","tenant":"a","name":"a"}');
    expect(refusedAt(answer)).toEqual(['$.size', '$.tenant']);
    expect(answer.text).not.toMatch(/tenant_7|Transform/);
    expect(logged).toEqual([expect.stringMatching(/^error .*no table tenant_7[^]* at /)]);
  });

  it('gives way to an HttpException, also after another issue', async () => {
    expect((await server.post('/fragile', '{"size":"a","role":"a"}')).status).toBe(403);
  });

  it('lists wrong types and failed constraints together, each member once and in its place', async () => {
    const body = '{"age":"x","email":"no","lines":[5,{"count":1},{"count":0},{"count":"x"}]}';
    expect(refusedAt(await server.post('/person', body))).toEqual([
      '$.age',
      '$.lines[0]',
      '$.lines[3].count',
      '$.email',
      '$.lines[2].count',
    ]);
  });

  it('stays a 400 where a constraint throws for a member that could not be read', async () => {
    expect(refusedAt(await server.post('/fragile', '{"name":7}'))).toEqual(['$.name']);
  });

  it('lists the other members of an object with a hook, and of a required one, and runs no hook on them', async () => {
    const answer = await server.post('/team', '{"lead":{"age":"x","email":"no"},"size":0}');
    expect(refusedAt(answer)).toEqual(['$.lead.age', '$.lead.email', '$.size']);
    expect(runs).toEqual([]);
  });

  it('has run each transform and hook once', async () => {
    expect(refusedAt(await server.post('/counted', '{"first":"a","inner":{},"last":[]}'))).toContain('$.last');
    expect(runs).toEqual(['transform', 'hook']);
  });
});

const answerUnder = (options: KeywiseModuleOptions, path: string, body: string, check) =>
  withServer('express', { imports: [KeywiseModule.forRoot(options)], controllers }, async (server) =>
    check(await server.post(path, body)),
  );

describe('@ValidateNested on a member of no stated class', () => {
  const body = '{"lines":[{"count":"x","admin":true}],"main":{"count":1}}';

  it('refuses its data under forbidNonWhitelisted', () =>
    answerUnder(STRICT, '/untyped', body, (answer) =>
      expect(refusedAt(answer)).toEqual(['$.lines[0].count', '$.lines[0].admin', '$.main.count']),
    ));

  it('loses none of it under whitelist alone', () =>
    answerUnder({ validation: { whitelist: true } }, '/untyped', body, ({ text }) => expect(text).toBe(body)));
});

describe('a class whose fields the build has erased', () => {
  it.each<[string, KeywiseModuleOptions, string, string, string]>([
    [
      'gets what was sent',
      {},
      '/note',
      '{"title":"a","starCount":2,"constructor":1}',
      '[true,{"title":"a","starCount":2}]',
    ],
    [
      'gets it under property names',
      SNAKE,
      '/note',
      '{"title":"a","star_count":2}',
      '[true,{"title":"a","starCount":2}]',
    ],
    ['gets nothing under whitelist', { validation: { whitelist: true } }, '/note', '{"title":"a"}', '[true,{}]'],
    [
      "gets nothing under unknownMembers: 'ignore'",
      { unknownMembers: 'ignore' },
      '/note',
      '{"title":"a"}',
      '[true,{}]',
    ],
    ['gets no unknown member once it has a known one', {}, '/checked', '{"stars":2,"admin":true}', '{"stars":2}'],
  ])('%s', (_, options, path, body, expected) =>
    answerUnder(options, path, body, ({ text }) => expect(text).toBe(expected)),
  );
});

it.each(PLATFORMS)("a body in Latin-1 is read as the application's parser decodes it on %s", (platform) => {
  const decode = (bytes) => JSON.parse(bytes.toString('latin1'));
  const prepare = (app) =>
    platform === 'fastify'
      ? app.useBodyParser('application/json', {}, (_, bytes, done) => done(null, decode(bytes)))
      : app
          .useBodyParser('raw', { type: 'application/json' })
          .use((request, _, next) => ((request.body = decode(request.body)), next()));
  const setup = { imports: [KeywiseModule.forRoot()], controllers, prepare, options: { bodyParser: false } };
  return withServer(platform, setup, async (server) => {
    const text = '{"name":"Zürich","id":9007199254740993}';
    const headers = { 'content-type': 'application/json; charset=iso-8859-1' };
    expect((await server.post('/place', Buffer.from(text, 'latin1'), headers)).text).toBe(text);
  });
});
