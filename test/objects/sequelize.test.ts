import { Exclude } from 'class-transformer';
import { JsonIgnore, JsonObject, JsonProperty, JsonType } from 'keywise';
import { DataTypes, Model, Sequelize } from 'sequelize';
import { failure, serializer } from '../support';

// Building a row needs no database, and so no driver.
const sequelize = new Sequelize({ dialect: 'sqlite', dialectModule: {} });

function row(model) {
  model.init({ name: DataTypes.STRING, password: DataTypes.STRING }, { sequelize, timestamps: false });
  return model.build({ id: 1, name: 'Ann', password: 'hush' });
}

describe('a Sequelize model', () => {
  test('is written through toJSON when it is undecorated', () => {
    expect(serializer.toJson(row(class User extends Model {}))).toBe('{"id":1,"name":"Ann","password":"hush"}');
  });

  test('stands in for a class, and stays without what that hides', () => {
    class View {
      name = '';
      @JsonIgnore() password = '';
    }
    expect(serializer.toJson(row(class User extends Model {}), { type: View })).toBe('{"name":"Ann"}');
  });

  test.each([
    ['@JsonIgnore', JsonIgnore()],
    ['@Exclude', Exclude()],
    ['access', JsonProperty({ access: 'writeOnly' })],
    ['a group', JsonProperty({ groups: ['admin'] })],
  ])('is refused where its dataValues would show a column that is hidden by %s', (_, hide) => {
    class User extends Model {
      @hide declare password: string;
    }
    expect(failure(() => serializer.toJson({ users: [row(User)] }))).toMatchObject({
      code: 'unsupported_value',
      path: '$.users[0]',
      message: expect.stringMatching(/User.password is hidden, but User.dataValues holds it too.*members: 'declared'/),
    });
  });

  test('is refused there when it is inlined', () => {
    class User extends Model {
      @JsonIgnore() declare password: string;
    }
    class Page {
      @JsonProperty({ inline: true }) @JsonType(User) user = row(User);
    }
    expect(failure(() => serializer.toJson(new Page())).message).toContain('User.dataValues holds it too');
  });

  test('is written and read by its declared members', () => {
    @JsonObject({ members: 'declared' })
    class User extends Model {
      @JsonProperty('userName') declare name: string;
      @JsonIgnore() declare password: string;
    }
    expect(serializer.toJson(row(User))).toBe('{"userName":"Ann"}');
    expect(serializer.fromJson('{"userName":"Bo","password":"x"}', User).get()).toEqual({ id: null, name: 'Bo' });
  });
});

test('an ignored accessor of an ordinary class may lead into a member that is written', () => {
  class Account {
    profile = { name: 'Ann' };
    @JsonIgnore() get name() {
      return this.profile.name;
    }
    set name(name) {
      this.profile.name = name;
    }
  }
  expect(serializer.toJson(new Account())).toBe('{"profile":{"name":"Ann"}}');
});
