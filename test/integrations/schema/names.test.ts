import { JsonProperty, JsonSubTypes, JsonType, t } from 'keywise';
import { toJsonSchema } from 'keywise/schema';
import { buildSchemas } from '../../../src/integrations/schema/build';
import { serializer } from '../../support';
import { accepts } from './ajv';

class Address {
  @JsonType(String) city = '';
}
class User {
  @JsonType(Address) address = new Address();
  @JsonProperty({ access: 'writeOnly' }) password = '';
  @JsonProperty({ groups: ['admin'] }) notes = '';
}
class Team {
  @JsonType([User]) users: User[] = [];
  @JsonType(() => Team) parent: Team | null = null;
}
class Page {
  @JsonType([t.param(0)]) items: unknown[] = [];
}

const namesIn = (type) => Object.keys(toJsonSchema(serializer, type).$defs ?? {}).sort();
const named = (name: string) =>
  Object.defineProperty(
    class {
      value = new Date(0);
    },
    'name',
    { value: name },
  );

it('has a class among the definitions only where something refers to it', () => {
  expect(namesIn(User)).toEqual(['Address']);
  expect(namesIn(Team)).toEqual(['Address', 'Team', 'User']);
  expect(namesIn(Address)).toEqual([]);
});

it('keeps apart two classes of one name', () => {
  expect(namesIn(t.tuple(Address, named('Address'), named('V1'), named('V1')))).toEqual([
    'Address',
    'Address2',
    'V1',
    'V1_2',
  ]);
});

it('names a generic class by its arguments, once for equal ones', () => {
  const ofMaps = () => t.generic(Page, t.map(String, t.int32));
  expect(namesIn(t.tuple(t.generic(Page, Address), t.generic(Page, [Address]), ofMaps(), ofMaps()))).toEqual([
    'Address',
    'PageOfAddress',
    'PageOfArrayOfAddress',
    'PageOfDictionaryOfStringAndInt32',
  ]);
});

it('keeps apart generic classes whose arguments only sound alike', () => {
  const schema = toJsonSchema(serializer, t.tuple(t.generic(Page, { A: 1 }), t.generic(Page, { B: 2 })));
  expect(accepts(schema, [{ items: [1] }, { items: [2] }])).toBe(true);
  expect(accepts(schema, [{ items: [1] }, { items: [1] }])).toBe(false);
});

it.each(['a/b~c', '', 'Größe', '__proto__', '$Dto'])('makes a valid reference for a class named %j', (name) => {
  const type = [named(name)] as const;
  expect(namesIn(type)).toEqual([expect.stringMatching(/^[\w.-]+$/)]);
  expect(accepts(toJsonSchema(serializer, type), [{ value: 1 }])).toBe(false);
});

describe('several types in one document', () => {
  const options = { target: 'openapi-3.0', refPrefix: '#/x/' } as const;

  it('splits only the classes whose forms differ, and those that lead to them', () => {
    const { schemas, definitions, uses } = buildSchemas(
      serializer,
      [
        { type: Team, direction: 'input' },
        { type: User, direction: 'output', groups: ['admin'] },
        { type: Team, direction: 'output' },
        { type: Team, direction: 'output', version: 2, declaredOnly: true },
      ],
      options,
    );
    expect(schemas.map(({ $ref }) => $ref)).toEqual(['#/x/TeamInput', '#/x/UserAdmin', '#/x/Team', '#/x/Team']);
    expect([...definitions.keys()].sort()).toEqual(['Address', 'Team', 'TeamInput', 'User', 'UserAdmin', 'UserInput']);
    expect([...uses[0]].sort()).toEqual(['Address', 'TeamInput', 'UserInput']);
    expect(definitions.get('UserInput')!.type).toBe(User);
    expect([...definitions.get('UserInput')!.members.keys()]).toEqual(['address', 'password']);
  });

  it('keeps clear of taken names, and takes given ones', () => {
    const { definitions } = buildSchemas(serializer, [{ type: User, direction: 'input' }], {
      ...options,
      taken: ['Address'],
      nameOf: (type) => (type === User ? 'Person' : undefined),
    });
    expect([...definitions.keys()]).toEqual(['Person', 'Address2']);
  });

  it('lets the declared class stand without a tag where only its members are written', () => {
    @JsonSubTypes({ discriminator: 'kind', types: () => ({ cat: Cat }) })
    class Pet {}
    class Cat extends Pet {}
    const namesFor = (declaredOnly) => [
      ...buildSchemas(serializer, [{ type: Pet, direction: 'output', declaredOnly }], options).definitions.keys(),
    ];
    expect(namesFor(false).sort()).toEqual(['Cat', 'Pet']);
    expect(namesFor(true).sort()).toEqual(['Cat', 'Pet', 'PetBase']);
  });
});
