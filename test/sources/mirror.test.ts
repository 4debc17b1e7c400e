import { Exclude, instanceToPlain, plainToInstance, Transform } from 'class-transformer';
import { DictionaryKeys, JsonIgnore, JsonProperty, Serializer } from 'keywise';
import { Gender } from '../support';

describe('class-transformer', () => {
  class Account {
    @JsonIgnore() hash = 'h';
    @JsonIgnore({ format: 'bson' }) shown = 's';
    @JsonProperty({ access: 'readOnly' }) id = 'i';
    @JsonProperty({ access: 'writeOnly' }) password = 'p';
    @JsonProperty({ access: 'readOnly' }) @Exclude({ toPlainOnly: true }) both = 'b';
    @JsonIgnore() @Exclude({ toPlainOnly: true }) wider = 'w';
  }

  test('writes nothing that we hide', () => {
    expect(instanceToPlain(new Account())).toEqual({ shown: 's', id: 'i' });
  });

  test('sets nothing that we hide', () => {
    const data = Object.fromEntries(Object.keys(new Account()).map((key) => [key, 'x']));
    expect(plainToInstance(Account, data)).toEqual({ ...new Account(), shown: 'x', password: 'x' });
  });

  test('keeps the typed keys of a Map that we have read', () => {
    class Survey {
      @DictionaryKeys(Gender) answers = new Map<Gender, number>();
    }
    const survey = new Serializer().fromJson('{"answers":{"Female":2}}', Survey);
    expect(plainToInstance(Survey, survey).answers).toEqual(new Map([[Gender.Female, 2]]));
  });

  test('still runs the transforms of a member that we decorate', () => {
    class Name {
      @Transform(({ value }) => `${value}1`) @JsonProperty() @Transform(({ value }) => `${value}2`) text = '';
    }
    expect(plainToInstance(Name, { text: 'x' }).text).toBe('x12');
  });
});
