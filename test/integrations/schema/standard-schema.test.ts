import { ContractError, DictionaryKeys, DictionaryValues, JsonProperty, JsonType, Serializer, t } from 'keywise';
import { standardSchema } from 'keywise/schema';
import { Gender, serializer } from '../../support';
import { accepts } from './ajv';

class Author {
  @JsonProperty({ access: 'writeOnly' }) token = '';
}
class Survey {
  @DictionaryKeys(Gender) @DictionaryValues([t.int32]) allAnswers = new Map<Gender, number[]>();
  @JsonType(Author) author: Author | null = null;
  @JsonProperty({ groups: ['admin'] }) note = '';
}
const snake = new Serializer({ namingPolicy: 'snake_case' });
const { '~standard': standard } = standardSchema(snake, Survey);

it('reads parsed data into instances', () => {
  const result = standard.validate({ all_answers: { Female: [1] } });
  if (result.issues) throw new Error('Expected a value.');
  expect(result.value).toBeInstanceOf(Survey);
  expect(result.value.allAnswers.get(Gender.Female)).toEqual([1]);
  expect(standard).toMatchObject({ version: 1, vendor: 'keywise' });
});

it('returns every issue, with the steps of its path in wire names', () => {
  expect(standard.validate({ all_answers: { Other: [], Male: [1, 'x'] } })).toEqual({
    issues: [
      { code: 'unknown_enum_value', path: ['all_answers', 'Other'], message: expect.stringContaining('"Other"') },
      { code: 'wrong_type', path: ['all_answers', 'Male', 1], message: 'Expected a number, found a string.' },
    ],
  });
  expect(standard.validate(undefined).issues).toMatchObject([{ path: [] }]);
});

it.each(['a.b', '', '0', '"]["', '\\', '$', 'é\u2028', '\n', '__proto__', 'k'.repeat(900)])(
  'gives the key %j as one step',
  (key) => {
    const { validate } = standardSchema(serializer, t.map(String, [Number]))['~standard'];
    expect(validate({ [key]: [null] }).issues![0].path).toEqual([key, 0]);
  },
);

it('reads under the given groups', () => {
  const admin = standardSchema(snake, Survey, { groups: ['admin'] })['~standard'];
  expect(admin.validate({ note: 'a' })).toMatchObject({ value: { note: 'a' } });
  expect(admin.jsonSchema.input({ target: 'draft-07' })).toHaveProperty('properties.note');
  expect(standard.validate({ note: 'a' })).toMatchObject({ value: { note: '' } });
});

it.each(['draft-2020-12', 'draft-07', 'openapi-3.0', 'openapi-3.1'] as const)('describes itself for %s', (target) => {
  const schema = standard.jsonSchema.input({ target });
  expect(accepts(schema, { all_answers: { Male: [1] }, author: { token: 'a' } }, target)).toBe(true);
  expect(accepts(schema, { all_answers: { Other: [1] } }, target)).toBe(false);
  expect(accepts(schema, { author: 1 }, target)).toBe(false);
});

it('names the forms of the two directions apart, since a framework puts them in one document', () => {
  const namesOf = (direction) => Object.keys(standard.jsonSchema[direction]({ target: 'openapi-3.0' }).definitions);
  expect([namesOf('input'), namesOf('output')]).toEqual([['AuthorInput'], ['Author']]);
});

it("throws a declaration's mistake, which is no issue of the data", () => {
  class Vague {
    @DictionaryKeys(Gender) scores!: Record<Gender, number>;
  }
  const { validate, jsonSchema } = standardSchema(serializer, Vague)['~standard'];
  expect(() => validate({})).toThrow(ContractError);
  expect(() => jsonSchema.input({ target: 'draft-07' })).toThrow(ContractError);
  expect(jsonSchema.output({ target: 'draft-07' })).toHaveProperty('properties.scores');
  expect(() => jsonSchema.output({ target: 'draft-04' })).toThrow(/target/);
});
