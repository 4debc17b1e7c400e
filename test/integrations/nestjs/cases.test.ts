import { Body, Controller, Get, Post, Query, Res, StreamableFile, UseGuards } from '@nestjs/common';
import * as mappedTypes from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsString, Min, ValidateNested } from 'class-validator';
import { DictionaryKeys, DictionaryValues, JsonProperty, JsonType } from 'keywise';
import { JsonResponse, KeywiseModule, withSchemas } from 'keywise/nestjs';
import mongoose from 'mongoose';
import { Channel, Ledger, SNAKE, User } from './support/models';
import { PLATFORMS, refusedAt, serve, withServer } from './support/server';

class Item {
  @Min(0) n: number = 0;
}

class Shelves {
  @Type(() => Item) map!: Map<string, Item>;
  @DictionaryKeys(Number) @Type(() => Item) record: Record<number, Item> = {};
}

class Basket {
  @ValidateNested() @DictionaryValues(Item) items: Record<string, Item> = {};
}

class Person {
  @IsString() firstName!: string;
}

class Filter {
  @JsonProperty() active?: boolean;
  @JsonType([Number]) ids?: number[];
  @JsonProperty() since?: Date;
  @JsonProperty() limit?: number;
}

class Signup {
  @JsonProperty() name?: string;
  @JsonProperty() role?: string;
}

class PublicUser {
  name = 'Ada';
}

class StoredUser extends PublicUser {
  passwordHash = 'hunter2';
}

class Team {
  @DictionaryValues(User) byRole = new Map([['lead', new User()]]);
  anything: unknown = { nested: [new User()] };
}

const Account = new mongoose.Mongoose().model('Account', new mongoose.Schema({ name: String, passwordHash: String }));

const dropRole = { canActivate: (context) => delete context.switchToHttp().getRequest().body.role };

@Controller()
class CasesController {
  @Post('c1') c1(@Body() { map, record }: Shelves) {
    return [map.get('a') instanceof Item, record[7] instanceof Item];
  }

  @Get('c2/nested') c2() {
    return new Team();
  }

  @Get('c2/spread') @JsonResponse(User) c2Spread() {
    return { ...new User() };
  }

  @Post('c3') c3(@Body() basket: Basket) {
    return basket;
  }

  @Post('c4') c4(@Body() person: Person) {
    return person;
  }

  @Get('c6') c6(@Query() { active, ids, since }: Filter) {
    return { active, ids, time: since?.getTime() };
  }

  @Get('c8') @JsonResponse(PublicUser) c8() {
    return new Account({ name: 'Grace', passwordHash: 'hunter2' });
  }

  @Get('c9') @JsonResponse(Ledger) c9() {
    return new Ledger();
  }

  @Post('c10') @UseGuards(dropRole) c10(@Body() signup: Signup) {
    return signup;
  }

  @Get('c10') @JsonResponse(PublicUser) c10Response() {
    return new StoredUser();
  }
}

@Controller()
class UntouchedController {
  @Get('file') file() {
    return new StreamableFile(Buffer.from('a,b'), { type: 'text/csv' });
  }

  @Get('buffer') buffer() {
    return Buffer.from('bytes');
  }

  @Get('string') string() {
    return 'text';
  }

  @Get('number') number() {
    return 7;
  }

  @Get('nothing') nothing() {}

  @Get('null') null() {
    return null;
  }

  @Get('res') res(@Res() response) {
    return response.status(202).send({ firstName: 'Ada' });
  }
}

describe.each(PLATFORMS)('the worked cases on %s', (platform) => {
  const imports = [KeywiseModule.forRoot({ ...SNAKE, validation: { whitelist: true } })];
  const server = serve(platform, { imports, controllers: [CasesController, UntouchedController] });
  const schemas = () => {
    const config = new swagger.DocumentBuilder().build();
    return withSchemas(server.app, swagger.SwaggerModule.createDocument(server.app, config)).components!.schemas!;
  };

  it('C1: makes the values of a Map and of a record by @Type', async () => {
    await withServer(platform, { imports: [KeywiseModule.forRoot()], controllers: [CasesController] }, async (own) => {
      expect((await own.post('/c1', '{"map":{"a":{"n":1}},"record":{"7":{"n":2}}}')).text).toBe('[true,true]');
    });
  });

  it('C2: never writes an excluded member', async () => {
    expect((await server.get('/c2/nested')).text).toBe(
      '{"by_role":{"lead":{"first_name":"Ada"}},"anything":{"nested":[{"first_name":"Ada"}]}}',
    );
    expect((await server.get('/c2/spread')).text).toBe('{"first_name":"Ada"}');
  });

  it('C3: validates the values of a record, and keeps its entries under whitelist', async () => {
    expect(refusedAt(await server.post('/c3', '{"items":{"a":{"n":-1},"b":{"n":1}}}'))).toEqual(['$.items.a.n']);
    const good = '{"items":{"a":{"n":1},"b":{"n":2}}}';
    expect((await server.post('/c3', good)).text).toBe(good);
  });

  it('C4: uses the wire name in the 400 and in the document', async () => {
    expect(refusedAt(await server.post('/c4', '{"first_name":1}'))).toEqual(['$.first_name']);
    expect((await server.post('/c4', '{}')).json.message).toEqual(['$.first_name: first_name must be a string']);
    expect(Object.keys(schemas().Person['properties'])).toEqual(['first_name']);
  });

  it.each([
    ['@nestjs/mapped-types', mappedTypes],
    ['@nestjs/swagger', swagger as unknown as typeof mappedTypes],
  ])(
    'C5: carries metadata through the mapped types of %s',
    async (_, { IntersectionType, OmitType, PartialType, PickType }) => {
      class Partial extends PartialType(Ledger) {}
      class Picked extends PickType(Ledger, ['totals', 'secret']) {}
      class Omitted extends OmitType(Ledger, ['byYear', 'ledgerId']) {}
      class Both extends IntersectionType(Picked, Person) {}
      const report = (dto) => ({ dto, web: dto.totals?.get(Channel.Web), isSet: dto.secret === 'sent' });

      @Controller()
      class MappedController {
        @Post('partial') partial(@Body() dto: Partial) {
          return report(dto);
        }
        @Post('picked') picked(@Body() dto: Picked) {
          return report(dto);
        }
        @Post('omitted') omitted(@Body() dto: Omitted) {
          return report(dto);
        }
        @Post('both') both(@Body() dto: Both) {
          return report(dto);
        }
      }

      await withServer(platform, { imports, controllers: [MappedController] }, async (own) => {
        const body = '{"totals":{"0":3},"secret":"sent","first_name":"Ada"}';
        for (const path of ['/partial', '/picked', '/omitted'])
          expect((await own.post(path, body)).json).toEqual({ dto: { totals: { Web: 3 } }, web: 3, isSet: false });
        expect((await own.post('/both', body)).json.dto).toEqual({ totals: { Web: 3 }, first_name: 'Ada' });
        expect((await own.post('/partial', '{"ledger_id":9007199254740993}')).text).toContain(
          '{"ledger_id":9007199254740993}',
        );
      });
    },
  );

  it('C6: converts a query', async () => {
    expect((await server.get('/c6?active=false&ids=1&ids=2&since=2026-03-05')).json).toEqual({
      active: false,
      ids: [1, 2],
      time: Date.UTC(2026, 2, 5),
    });
    expect((await server.get('/c6?ids=1')).json).toEqual({ ids: [1] });
    expect(refusedAt(await server.get('/c6?limit='))).toEqual(['$.limit']);
    expect(refusedAt(await server.get('/c6?limit=abc'))).toEqual(['$.limit']);
  });

  it('C7: leaves files, Buffers, strings, nothing and @Res() as they are without it', async () => {
    await withServer(platform, { controllers: [UntouchedController] }, async (bare) => {
      for (const path of ['/file', '/buffer', '/string', '/number', '/nothing', '/null', '/res']) {
        const [ours, theirs] = [await server.get(path), await bare.get(path)].map(({ status, text, headers }) => ({
          status,
          text,
          headers: [...headers].filter(([name]) => name !== 'date'),
        }));
        expect({ path, ...ours }).toEqual({ path, ...theirs });
        expect(ours.status).toBeLessThan(300);
      }
    });
  });

  it('C8: writes only the declared members of a mongoose document', async () => {
    expect((await server.get('/c8')).text).toBe('{"name":"Grace"}');
  });

  it('C9: documents a dictionary with its values and its keys, and no ignored member', () => {
    const { properties } = schemas().Ledger as { properties: object };
    expect(Object.keys(properties)).toEqual(['ledger_id', 'by_year', 'totals']);
    expect(properties['totals']).toMatchObject({
      additionalProperties: { type: 'number' },
      'x-propertyNames': { enum: ['Web', 'Shop'] },
    });
  });

  it("C10: honours a guard's deletion, and writes no member of a subclass", async () => {
    expect((await server.post('/c10', '{"name":"Ada","role":"admin"}')).text).toBe('{"name":"Ada"}');
    expect((await server.get('/c10')).text).toBe('{"name":"Ada"}');
  });

  it('C10: lets no other letter case pass the guard, and reads one only where that is asked for', async () => {
    expect((await server.post('/c10', '{"name":"Ada","Role":"admin"}')).text).toBe('{"name":"Ada"}');
    const lenient = { imports: [KeywiseModule.forRoot({ caseInsensitive: true })], controllers: [CasesController] };
    await withServer(platform, lenient, async (own) => {
      expect((await own.post('/c10', '{"NAME":"Ada"}')).text).toBe('{"name":"Ada"}');
    });
  });
});
