import {
  Body,
  Controller,
  Get,
  Module,
  Post,
  SerializeOptions,
  Version,
  VERSION_NEUTRAL,
  VersioningType,
} from '@nestjs/common';
import { RouterModule } from '@nestjs/core';
import * as swagger from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { JsonIgnore, JsonProperty, JsonSubTypes, JsonType, Serializer } from 'keywise';
import { JsonResponse, KeywiseModule } from 'keywise/nestjs';
import { standardSchema } from 'keywise/schema';
import { IS_NESTJS_12, withServer } from './support/server';
import { danglingIn, documentsOf, ref, schemaIn } from './support/swagger';

const { ApiBody, ApiExtraModels, ApiOkResponse, ApiProperty, getSchemaPath } = swagger;
const imports = [KeywiseModule.forRoot({ namingPolicy: 'snake_case' })];

class First {
  @JsonType(String) firstName = '';
}
class Second {
  @JsonType(String) lastName = '';
}
class Third {
  @JsonType(String) nickName = '';
}

const resultAt = (document, path: string) => schemaIn(document.paths[path].get.responses[200]);

describe.each([
  ["Swagger's ids", {}],
  ['ids that say nothing', { operationIdFactory: () => 'same' }],
])('controllers of one name and path, under %s', (_, ids) => {
  function users(type, version?, methodVersion?: string) {
    @Controller({ path: 'users', version })
    class Users {
      @Get() @(methodVersion ? Version(methodVersion) : () => undefined) @JsonResponse(type) find() {}
    }
    return Users;
  }

  it.each([
    [undefined, '/v'],
    ['version-', '/version-'],
    [false, '/'],
  ] as const)('are told apart by their versions, with the prefix %p', async (prefix, start) => {
    const { ours } = await documentsOf(
      {
        imports,
        controllers: [users(First), users(Third, VERSION_NEUTRAL), users(Second, ['2', '3']), users(Third, '2', '4')],
        prepare: (app) => app.enableVersioning({ type: VersioningType.URI, prefix, defaultVersion: '1' }),
      },
      ids,
    );
    expect([1, 2, 3, 4].map((version) => resultAt(ours, `${start}${version}/users`))).toEqual(
      ['First', 'Second', 'Second', 'Third'].map(ref),
    );
    expect(resultAt(ours, '/users')).toEqual(ref('Third'));
  });

  it("are told apart by their modules' paths", async () => {
    @Module({ controllers: [users(First)] })
    class Shop {}
    @Module({ controllers: [users(Second)] })
    class Admin {}
    const routes = RouterModule.register([
      { path: 'shop', module: Shop },
      { path: 'admin', module: Admin },
    ]);
    const { ours } = await documentsOf({ imports: [...imports, Shop, Admin, routes] }, ids);
    expect([resultAt(ours, '/shop/users'), resultAt(ours, '/admin/users')]).toEqual([ref('First'), ref('Second')]);
  });

  it('are described as the one that Swagger keeps, under header versioning', async () => {
    const [old, recent] = [users(First, '1'), users(Second, '2')];
    swagger.ApiTags('First')(old);
    swagger.ApiTags('Second')(recent);
    const prepare = (app) => app.enableVersioning({ type: VersioningType.HEADER, header: 'version' });
    const { ours } = await documentsOf({ imports, controllers: [old, recent], prepare }, ids);
    expect(resultAt(ours, '/users')).toEqual(ref(ours.paths['/users'].get.tags[0]));
  });
});

describe('in a preview', () => {
  @Controller('people')
  class People {
    @Post() @JsonResponse(First) add(@Body() _: Second) {}
  }
  const controllers = [People];
  const options = { namingPolicy: 'snake_case', validation: { whitelist: true, forbidNonWhitelisted: true } } as const;

  it.each([
    ['forRoot', () => KeywiseModule.forRoot(options)],
    ['a synchronous factory', () => KeywiseModule.forRootAsync({ useFactory: () => options })],
  ])('the document is the same, with the options of %s', async (_, keywise) => {
    const { ours } = await documentsOf({ imports: [keywise()], controllers, options: { preview: true } });
    expect(Object.keys(ours.components.schemas.First.properties)).toEqual(['first_name']);
    expect(ours.components.schemas.Second.additionalProperties).toBe(false);
    expect(ours).toEqual((await documentsOf({ imports: [keywise()], controllers })).ours);
  });

  class Config {}
  @Module({ providers: [Config], exports: [Config] })
  class ConfigModule {}

  it.each([
    ['is asynchronous', { useFactory: () => Promise.resolve(options) }],
    ['needs a class', { imports: [ConfigModule], inject: [Config], useFactory: () => options }],
  ])('a warning asks for the serializer if the factory %s', async (_, factory) => {
    const warnings: string[] = [];
    const logger = { log() {}, error() {}, warn: (message) => warnings.push(message) };
    await documentsOf({
      imports: [KeywiseModule.forRootAsync(factory)],
      controllers,
      options: { preview: true, logger },
    });
    expect(warnings).toContainEqual(expect.stringContaining('withSchemas(app, document, serializer)'));
  });
});

describe('the result of a handler that returns an entity', () => {
  class Entity {
    @ApiProperty() @JsonType(String) hash = '';
  }
  class Envelope {
    @ApiProperty() data: object = {};
  }

  @Controller()
  class Results {
    @Get('viewed') @SerializeOptions({ type: First }) viewed(): Entity {
      return new Entity();
    }
    @Get('wrapped') @JsonResponse(First) @ApiOkResponse({ type: Envelope }) async wrapped(): Promise<Entity> {
      return new Entity();
    }
  }

  it("is the type of @SerializeOptions, or the user's envelope", async () => {
    const { ours } = await documentsOf({ imports, controllers: [Results] });
    expect([resultAt(ours, '/viewed'), resultAt(ours, '/wrapped')]).toEqual([ref('First'), ref('Envelope')]);
  });
});

describe("a discriminator's mapping", () => {
  @JsonSubTypes({ discriminator: 'kind', types: () => ({ cat: Cat, dog: Dog }) })
  class Pet {
    @JsonProperty({ access: 'readOnly' }) petId: number = 0;
  }
  class Cat extends Pet {
    @JsonType(Number) livesLeft = 9;
  }
  class Dog extends Pet {}

  it("of the user's follows its classes to their input forms", async () => {
    const [cat, dog] = [getSchemaPath(Cat), getSchemaPath(Dog)];
    const schema = {
      oneOf: [{ $ref: cat }, { $ref: dog }],
      discriminator: { propertyName: 'kind', mapping: { cat, dog } },
    };
    @Controller()
    @ApiExtraModels(Cat, Dog)
    class Pets {
      @Post('pets') @ApiBody({ schema }) @JsonResponse(Pet) add() {}
    }
    const { ours } = await documentsOf({ imports, controllers: [Pets] });
    expect(schemaIn(ours.paths['/pets'].post.requestBody)).toEqual({
      oneOf: [ref('CatInput'), ref('DogInput')],
      discriminator: { propertyName: 'kind', mapping: { cat: ref('CatInput').$ref, dog: ref('DogInput').$ref } },
    });
    expect(danglingIn(ours)).toEqual([]);
  });

  (IS_NESTJS_12 ? it : it.skip)('of a Standard Schema leads into the document', async () => {
    const serializer = new Serializer();
    @Controller()
    class Pets {
      @Post('one') one(@Body({ schema: standardSchema(serializer, Pet) }) _: Pet) {}
      @Post('many') many(@Body({ schema: standardSchema(serializer, [Pet]) }) _: Pet[]) {}
    }
    const { theirs, ours } = await documentsOf({ imports: [KeywiseModule.forRoot()], controllers: [Pets] });
    for (const document of [theirs, ours]) {
      const { oneOf, discriminator } = schemaIn(document.paths['/one'].post.requestBody);
      expect(Object.values(discriminator.mapping)).toEqual(oneOf.map(({ $ref }) => $ref));
      expect(danglingIn(document)).toEqual([]);
    }
  });
});

// The Swagger of NestJS 10 does not have it.
('DeepPartialType' in swagger ? describe : describe.skip)('DeepPartialType', () => {
  function settings() {
    class Point {
      @ApiProperty() latitude: number = 0;
    }
    class Address {
      @ApiProperty({ description: 'With its number' }) streetName!: string;
      @ApiProperty() @Type(() => Point) point!: Point;
      @ApiProperty() @JsonIgnore() gateCode!: string;
    }
    class Source {
      @ApiProperty() theme: string = 'light';
      @ApiProperty() @JsonProperty({ required: true }) userName!: string;
      @ApiProperty() @Type(() => Address) address!: Address;
      @ApiProperty({ type: [Address] }) @JsonType([Address]) former!: Address[];
    }
    class Changes extends swagger.DeepPartialType(Source) {}
    class Fewer extends swagger.PickType(Changes, ['theme', 'userName']) {}

    @Controller()
    class Settings {
      @Post('whole') whole(@Body() _: Source) {}
      @Post('changes') changes(@Body() changes: Changes) {
        return Object.entries(changes).filter(([, value]) => value !== undefined);
      }
      @Post('fewer') fewer(@Body() fewer: Fewer) {
        return this.changes(fewer);
      }
    }
    return { imports, controllers: [Settings] };
  }

  it('adds no default and requires no member', () =>
    withServer('express', settings(), async (server) => {
      for (const path of ['/changes', '/fewer']) {
        expect((await server.post(path, '{}')).json).toEqual([]);
        expect((await server.post(path, '{"user_name":"a"}')).json).toEqual([['userName', 'a']]);
      }
    }));

  it('has a schema that requires nothing at any depth, beside that of the whole class', async () => {
    const { ours } = await documentsOf(settings());
    const { Changes, DeepPartialAddress, DeepPartialPoint, Address } = ours.components.schemas;
    expect(Changes.properties).toMatchObject({
      address: ref('DeepPartialAddress'),
      former: { items: ref('DeepPartialAddress') },
    });
    expect(DeepPartialAddress.properties).toEqual({
      street_name: { type: 'string', description: 'With its number' },
      point: ref('DeepPartialPoint'),
    });
    for (const schema of [Changes, DeepPartialAddress, DeepPartialPoint]) expect(schema.required).toBeUndefined();
    expect(Address.required).toEqual(['street_name', 'point']);
    expect(danglingIn(ours)).toEqual([]);
  });
});
