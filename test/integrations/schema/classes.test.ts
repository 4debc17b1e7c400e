import 'reflect-metadata';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import {
  ContractError,
  defineConverter,
  DictionaryKeys,
  DictionaryValues,
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  Serializer,
  t,
} from 'keywise';
import { toJsonSchema } from 'keywise/schema';
import { failure, Gender, make, serializer } from '../../support';
import { accepts, TARGETS } from './ajv';

const propertiesOf = (type, options?, using = serializer) => toJsonSchema(using, type, options).properties as object;
const written = (value, type, using = serializer) => JSON.parse(using.toJson(value, { type }));

describe('members', () => {
  class User {
    @JsonProperty({ required: true }) firstName: string = '';
    @JsonProperty('e-mail') email: string = '';
    @JsonProperty({ access: 'readOnly' }) id: number = 0;
    @JsonProperty({ access: 'writeOnly' }) password: string = '';
    @JsonProperty({ groups: ['admin'] }) notes: string = '';
    @JsonProperty({ since: 2, until: 3 }) nick: string = '';
    @JsonIgnore() hash = '';
    @Exclude() salt = '';
    @JsonIgnore({ format: 'json' }) shard = 1;
    @JsonProperty() get initial(): string {
      return this.firstName.charAt(0);
    }
  }
  const snake = new Serializer({ namingPolicy: 'snake_case' });

  it('describes a class by its wire names, without what is ignored', () => {
    expect(toJsonSchema(snake, User, { version: 1 })).toEqual({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      properties: {
        first_name: { type: 'string' },
        'e-mail': { type: ['string', 'null'] },
        id: { type: ['number', 'null'] },
        initial: { type: ['string', 'null'] },
      },
      required: ['first_name'],
    });
  });

  it.each([
    [{ direction: 'input', version: 3 }, ['first_name', 'e-mail', 'password']],
    [{ direction: 'input', groups: ['admin'], version: 2 }, ['first_name', 'e-mail', 'password', 'notes', 'nick']],
    [{ groups: ['other'] }, ['first_name', 'e-mail', 'id', 'nick', 'initial']],
  ])('has the members that take part under %j', (options, names) => {
    expect(Object.keys(propertiesOf(User, options, snake))).toEqual(names);
  });

  it('closes the input, but not the output, where unknown members are errors', () => {
    const strict = snake.with({ unknownMembers: 'error' });
    const data = { first_name: 'a', other: 1 };
    expect(accepts(toJsonSchema(strict, User, { direction: 'input' }), data)).toBe(false);
    expect(accepts(toJsonSchema(strict, User), data)).toBe(true);
    expect(accepts(toJsonSchema(snake, User, { direction: 'input' }), data)).toBe(true);
  });

  it('types the other members by the extension data', () => {
    class Counts {
      @JsonProperty() name: string = '';
      @JsonExtensionData() @DictionaryValues(Number) rest = new Map<string, number>();
    }
    const schema = toJsonSchema(serializer.with({ unknownMembers: 'error' }), Counts, { direction: 'input' });
    expect(accepts(schema, { name: 'a', apples: 1 })).toBe(true);
    expect(accepts(schema, { name: 'a', apples: '1' })).toBe(false);
  });

  it('knows an untyped member by its initializer or its emitted type, and else allows anything', () => {
    class Loose {
      at = new Date(0);
      @JsonProperty() list: string[] = [];
      count = 6;
    }
    expect(propertiesOf(Loose, { target: 'openapi-3.0' })).toEqual({
      at: { type: 'string', format: 'date-time', nullable: true },
      list: { type: 'array', items: {}, nullable: true },
      count: {},
    });
  });

  it("follows class-transformer's decorators", () => {
    class Tag {
      @Expose({ name: 'label' }) text!: string;
    }
    class Post {
      @Type(() => Tag) tags!: Tag[];
      @Type(() => Tag) byName!: Map<string, Tag>;
      @Type(() => Tag) unknown!: Tag | Tag[];
      @Transform(({ value }) => value.getTime(), { toPlainOnly: true }) @Type(() => Date) at!: Date;
    }
    const tag = { $ref: '#/$defs/Tag' };
    expect(propertiesOf(Post)).toEqual({
      tags: { type: ['array', 'null'], items: tag },
      byName: { type: ['object', 'null'], additionalProperties: tag },
      unknown: { anyOf: [tag, { type: 'array', items: tag }, { type: 'null' }] },
      at: {},
    });
    expect(toJsonSchema(serializer, Post, { direction: 'input' })).toMatchObject({
      properties: { at: { format: 'date-time' } },
      $defs: { Tag: { properties: { label: { type: ['string', 'null'] } } } },
    });
  });

  it('keeps names as text', () => {
    class Odd {
      @JsonProperty('__proto__') a: number = 1;
      @JsonProperty('$ref') b: number = 2;
    }
    const properties = propertiesOf(Odd);
    expect(Object.keys(properties)).toEqual(['__proto__', '$ref']);
    expect(Object.getPrototypeOf(properties)).toBe(Object.prototype);
  });

  it('allows anything for a class that is written through toJSON', () => {
    class Money {
      cents = 1;
      toJSON() {
        return '0.01';
      }
    }
    expect(toJsonSchema(serializer, Money, { target: 'openapi-3.1' })).toEqual({});
  });

  it("throws a class's mistakes in the direction that has them", () => {
    class Vague {
      @DictionaryKeys(Gender) scores!: Record<Gender, number>;
    }
    expect(propertiesOf(Vague)).toHaveProperty('scores.propertyNames');
    const error = failure(() => toJsonSchema(serializer, Vague, { direction: 'input' }));
    expect(error).toBeInstanceOf(ContractError);
    expect(error.message).toMatch(/Vague.scores may be a Map or a plain object/);
  });

  it('refuses an unknown option', () => {
    expect(() => toJsonSchema(serializer, User, { target: 'openapi-3' as never })).toThrow(
      "Did you mean 'openapi-3.0'",
    );
  });
});

describe.each(TARGETS)('recursion under %s', (target) => {
  class Folder {
    @JsonType(() => [Folder]) folders: Folder[] = [];
    @JsonType(() => Owner) owner: object | null = null;
  }
  class Owner {
    @JsonType(Folder) home: Folder | null = null;
    @JsonType(t.uint8) age = 1;
  }

  it('checks every depth of classes that refer to each other', () => {
    const schema = toJsonSchema(serializer, Folder, { target });
    const withAge = (age) => ({ folders: [{ owner: { home: { owner: { age, home: null } } } }], owner: null });
    expect(accepts(schema, withAge(255), target)).toBe(true);
    expect(accepts(schema, withAge(256), target)).toBe(false);
    expect(accepts(schema, { folders: [null] }, target)).toBe(false);
  });

  it('follows a converter whose stand-in holds the converted class', () => {
    class Nest {
      inner: Nest[] = [];
    }
    const asArrays = defineConverter({ type: Nest, via: [Nest], write: (nest) => nest.inner });
    const schema = toJsonSchema(new Serializer({ converters: [asArrays] }), Nest, { target });
    expect(accepts(schema, [[], [[]]], target)).toBe(true);
    expect(accepts(schema, [[[1]]], target)).toBe(false);
  });

  it('comes to an end for a generic class whose arguments grow', () => {
    class Chain {
      @JsonType(t.param(0)) value: unknown;
      @JsonType(() => t.generic(Chain, [t.param(0)])) next: unknown;
    }
    const schema = toJsonSchema(serializer, t.generic(Chain, Number), { target });
    expect(accepts(schema, { value: 1, next: { value: [1], next: { value: [[1]] } } }, target)).toBe(true);
    expect(accepts(schema, { value: 1, next: { value: [1], next: { value: [1] } } }, target)).toBe(false);
  });

  it('accepts the cycles that references let through', () => {
    class Ring {
      @JsonProperty({ required: true }) @JsonType(() => Ring) next: Ring = this;
    }
    for (const references of ['preserve', 'ignoreCycles'] as const) {
      const using = new Serializer({ references });
      const schema = toJsonSchema(using, Ring, { target });
      expect(accepts(schema, written(new Ring(), Ring, using), target)).toBe(true);
      expect(accepts(schema, { next: 1 }, target)).toBe(false);
    }
  });
});

describe('discriminators', () => {
  @JsonSubTypes({ discriminator: 'kind', types: () => ({ circle: Circle, round: Circle, box: Box, cube: Cube }) })
  abstract class Shape {}
  class Circle extends Shape {
    @JsonType(Number) radius = 1;
  }
  class Box extends Shape {
    @JsonType(Number) side = 1;
  }
  class Cube extends Box {}

  it('maps each tag to its class for OpenAPI', () => {
    const at = (name) => `#/components/schemas/${name}`;
    expect(toJsonSchema(serializer, Shape, { target: 'openapi-3.0' })).toMatchObject({
      oneOf: ['Circle', 'BoxBase', 'Cube'].map((name) => ({ $ref: at(name) })),
      discriminator: {
        propertyName: 'kind',
        mapping: { circle: at('Circle'), round: at('Circle'), box: at('BoxBase'), cube: at('Cube') },
      },
      components: { schemas: { Circle: { properties: { kind: { enum: ['circle', 'round'] } }, required: ['kind'] } } },
    });
  });

  it.each(TARGETS)('checks the members of the class that the tag names under %s', (target) => {
    const schema = toJsonSchema(serializer, [Shape], { target });
    expect(accepts(schema, written([new Circle(), new Box(), new Cube()], [Shape]), target)).toBe(true);
    for (const wrong of [{ kind: 'circle', radius: 'a' }, { kind: 'star' }, { radius: 1 }])
      expect(accepts(schema, [wrong], target)).toBe(false);
  });

  it('allows only the tags below the declared class', () => {
    const schema = toJsonSchema(serializer, Box);
    expect(['box', 'cube', 'circle'].map((kind) => accepts(schema, { kind }))).toEqual([true, true, false]);
  });

  it('leaves a missing or unknown tag to the fallback', () => {
    @JsonSubTypes({ discriminator: 'op', types: () => ({ not: Not }), fallback: () => Rule })
    class Rule {
      @JsonType(String) note = '';
    }
    class Not extends Rule {
      @JsonType(Number) depth = 1;
    }
    const schema = toJsonSchema(serializer, Rule, { direction: 'input' });
    const data = [{}, { op: 'xor', depth: 'a' }, { op: 'not' }, { op: 'not', depth: 'a' }, { op: 'xor', note: 1 }];
    expect(data.map((each) => accepts(schema, each))).toEqual([true, true, true, false, false]);
    expect(accepts(toJsonSchema(serializer, Not), {})).toBe(false);
  });

  it('combines two levels of discriminators', () => {
    @JsonSubTypes({ discriminator: 'kind', types: () => ({ bird: Bird, fish: Fish }) })
    class Animal {}
    class Fish extends Animal {}
    @JsonSubTypes({ discriminator: 'species', types: () => ({ 1: Owl, 2: Hen }) })
    class Bird extends Animal {}
    class Owl extends Bird {}
    class Hen extends Bird {}
    const schema = toJsonSchema(serializer, [Animal], { target: 'openapi-3.1' });
    expect(accepts(schema, written([new Owl(), new Hen(), new Fish()], [Animal]), 'openapi-3.1')).toBe(true);
    expect(accepts(schema, [{ kind: 'bird', species: 3 }], 'openapi-3.1')).toBe(false);
    expect(JSON.stringify(schema)).not.toContain('discriminator');
  });

  it('lets a known subclass stand under its $type', () => {
    class Base {
      @JsonProperty('$type') own: number = 1;
    }
    class Derived extends Base {
      extra = true;
    }
    const using = new Serializer({ typeNames: 'auto', knownTypes: { Derived }, unknownMembers: 'error' });
    const schema = toJsonSchema(using, Base, { direction: 'input' });
    expect(accepts(schema, written(new Derived(), Base, using))).toBe(true);
    expect(accepts(schema, { $$type: 'a' })).toBe(false);
  });

  it("takes a member's own subtypes from @Type", () => {
    @JsonObject({})
    class Photo {}
    class Portrait extends Photo {
      @JsonType(String) person = '';
    }
    class Album {
      @Type(() => Photo, { discriminator: { property: '__type', subTypes: [{ value: Portrait, name: 'portrait' }] } })
      photos: Photo[] = [];
    }
    const schema = toJsonSchema(serializer, Album);
    expect(accepts(schema, written(make(Album, { photos: [new Portrait(), new Photo()] }), Album))).toBe(true);
    expect(accepts(schema, { photos: [{ __type: 'portrait', person: 1 }] })).toBe(false);
  });
});
