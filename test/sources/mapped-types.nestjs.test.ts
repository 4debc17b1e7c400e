import * as mappedTypes from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { Exclude, Expose, Type } from 'class-transformer';
import { IsOptional, IsString, Min, ValidateNested } from 'class-validator';
import {
  DictionaryKeys,
  DictionaryValues,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonType,
  Serializer,
  t,
} from 'keywise';
import { readValid } from 'keywise/validation';
import { failure, Gender, serializer } from '../support';

describe.each([
  ['@nestjs/mapped-types', mappedTypes],
  ['@nestjs/swagger', swagger as unknown as typeof mappedTypes],
])('C5: the mapped types of %s', (_, { IntersectionType, OmitType, PartialType, PickType }) => {
  class Item {
    @Min(0) n = 0;
  }
  class Survey {
    @JsonProperty({ name: 'Title', required: true }) title!: string;
    @DictionaryKeys(Gender, 'numeric') answers = new Map([[Gender.Male, 1]]);
    @DictionaryKeys(t.int64) emitted!: Map<bigint, number>;
    @ValidateNested() @DictionaryValues(Item) items: Record<string, Item> = {};
    @JsonIgnore() hash = 'h';
    @Exclude() salt = 's';
    @Expose({ name: 'at' }) @Type(() => Date) created = new Date(0);
    open = true;
  }
  class Extra {
    @JsonType(t.uuid) id?: string;
    size = 10;
  }
  const ALL = ['title', 'answers', 'emitted', 'items', 'hash', 'salt', 'created', 'open'] as const;
  const read = (json: string, type): Record<string, unknown> => ({ ...(serializer.fromJson(json, type) as object) });

  test.each<[string, new () => object]>([
    ['PartialType', PartialType(Survey)],
    ['PickType', PickType(Survey, ALL)],
    ['OmitType', OmitType(Survey, [])],
    ['IntersectionType', IntersectionType(Extra, Survey)],
    ['a chain of all four', PickType(PartialType(OmitType(IntersectionType(Survey, Extra), ['id'])), ALL)],
  ])('carry key types, names and exclusions through %s', async (_, Mapped) => {
    class Dto extends Mapped {}
    const data = { Title: 't', answers: { 1: 2 }, emitted: { '9007199254740993': 3 }, at: '2026-03-05T00:00:00.000Z' };
    const dto = serializer.fromJson(JSON.stringify({ ...data, hash: 'x', salt: 'x' }), Dto);
    expect(dto).toMatchObject({
      title: 't',
      answers: new Map([[Gender.Female, 2]]),
      emitted: new Map([[9007199254740993n, 3]]),
      created: new Date(data.at),
    });
    expect(Object.values(dto)).not.toContain('x');
    const json = serializer.toJson(Object.assign(dto, { hash: 'h', salt: 's' }));
    expect(JSON.parse(json)).toMatchObject(data);
    expect(json).not.toMatch(/hash|salt/);
    await expect(
      readValid(serializer, '{"Title":"","items":{"a":{"n":-1}}}', Dto, { whitelist: true }),
    ).rejects.toMatchObject({ path: '$.items.a.n' });
  });

  test('do not read a member that was left out', () => {
    const ignoring = new Serializer({ unknownMembers: 'ignore' });
    for (const Mapped of [PickType(Survey, ['open']), OmitType(Survey, ['title'])])
      expect(ignoring.fromJson('{"Title":"t","title":"t"}', Mapped)).not.toHaveProperty('title');
  });

  describe('a partial class adds no defaults and requires nothing', () => {
    class Update extends PartialType(Survey) {}

    test.each<[string, unknown]>([
      ['alone', PartialType(Survey)],
      ['as a base class', Update],
      ['around PickType', PartialType(PickType(Survey, ALL))],
      ['inside PickType', PickType(PartialType(Survey), ALL)],
      ['inside PickType, as a base class', PickType(Update, ALL)],
      ['in the middle of a chain', OmitType(PartialType(PickType(Survey, ALL)), [])],
    ])('%s', (_, type) => {
      expect(read('{}', type)).toStrictEqual({});
      expect(read('{"open":false,"answers":{}}', type)).toStrictEqual({ open: false, answers: new Map() });
    });

    test('and its siblings stay whole', () => {
      const Picked = PickType(Survey, ['title', 'open']);
      PartialType(Picked);
      const Sibling = OmitType(Picked, []);
      expect(failure(() => read('{}', Sibling))).toMatchObject({ code: 'missing_member', path: '$.Title' });
      expect(read('{"Title":""}', Sibling)).toEqual({ title: '', open: true });
    });

    test('in its half of an intersection', () => {
      expect(read('{}', IntersectionType(PartialType(Survey), Extra))).toStrictEqual({ size: 10 });
      const Other = IntersectionType(Survey, PartialType(Extra));
      expect(failure(() => read('{}', Other)).path).toBe('$.Title');
      expect(read('{"Title":""}', Other)).not.toHaveProperty('size');
    });

    test('where only class-validator decorates the source', () => {
      class Plain {
        @IsOptional() @IsString() role = 'user';
        active = true;
      }
      expect(read('{}', PickType(PartialType(Plain), ['role', 'active']))).toStrictEqual({});
    });

    test('but those that its subclass gives', () => {
      class Own extends PartialType(Survey) {
        open = true;
        @JsonProperty({ required: true }) title = '';
        constructor() {
          super();
          this.created = new Date(1);
        }
      }
      expect(read('{"Title":"t"}', Own)).toStrictEqual({ title: 't', open: true, created: new Date(1) });
      expect(failure(() => read('{}', Own)).code).toBe('missing_member');
    });

    test('where its subclass’s constructor uses one', () => {
      class Counting extends PartialType(Survey) {
        count = this.answers!.size;
      }
      expect(read('{}', Counting)).toStrictEqual({ count: 1 });
    });

    test('so a value that equals the source’s default is not omitted', () => {
      const omitting = new Serializer({ omit: 'default' });
      expect(omitting.toJson(omitting.fromJson('{"open":true}', Update))).toBe('{"open":true}');
    });

    test('while instances that the program makes keep theirs', () => {
      read('{}', Update);
      expect(new Update().open).toBe(true);
      expect(Object.getOwnPropertyNames(Object.getPrototypeOf(Update.prototype))).toEqual(['constructor']);
    });
  });

  test('carry each source’s class options to its own members', () => {
    @JsonObject({ namingPolicy: 'snake_case' })
    class Snake {
      @IsString() firstName = 'a';
    }
    @JsonObject({ namingPolicy: 'PascalCase' })
    class Pascal {
      @JsonProperty() lastName = 'b';
    }
    const Both = IntersectionType(Snake, Pascal);
    expect(serializer.toJson(new (PickType(Snake, ['firstName']))())).toBe('{"first_name":"a"}');
    expect(serializer.toJson(new Both())).toBe('{"first_name":"a","LastName":"b"}');
    expect(serializer.toJson(new (PickType(Both, ['firstName']))())).toBe('{"first_name":"a"}');
  });

  test('carry a subclass’s rules over its base class’s', () => {
    class Base {
      @JsonProperty('base') a = 1;
      @JsonProperty() b = 2;
    }
    class Sub extends Base {
      @JsonProperty('sub') a = 1;
      @JsonIgnore() b = 2;
    }
    for (const Mapped of [PickType(Sub, ['a', 'b']), IntersectionType(Sub, Item)]) {
      expect(serializer.toJson(new Mapped())).toMatch(/^\{"sub":1(,"n":0)?\}$/);
    }
  });

  test('hide a member that either side of an intersection hides', () => {
    class Hides {
      @JsonIgnore() a = 1;
    }
    class Shows {
      @JsonProperty() a = 1;
    }
    expect(serializer.toJson([new (IntersectionType(Hides, Shows))(), new (IntersectionType(Shows, Hides))()])).toBe(
      '[{},{}]',
    );
  });
});

test('the mapped types of @nestjs/swagger keep a field that only Swagger decorates', () => {
  class Search {
    @swagger.ApiPropertyOptional() since?: Date;
    @swagger.ApiPropertyOptional() pageSize?: number;
    @swagger.ApiPropertyOptional({ type: [String] }) tags?: string[];
    @swagger.ApiPropertyOptional({ type: () => Object }) filter?: unknown;
  }
  const json = '{"since":"1970-01-01","pageSize":"5","tags":["a"],"filter":{"a":1}}';
  const coercing = new Serializer({ coerce: true });
  for (const type of [Search, swagger.PartialType(Search), swagger.OmitType(swagger.PartialType(Search), [])])
    expect(coercing.fromJson(json, type)).toEqual({ since: new Date(0), pageSize: 5, tags: ['a'], filter: { a: 1 } });
});
