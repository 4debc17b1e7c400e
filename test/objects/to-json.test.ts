import { JsonIgnore, JsonObject, JsonProperty, Serializer } from 'keywise';
import { serializer, write, writeFailure } from '../support';

class Entity {
  toJSON() {
    return { ...this };
  }
}

class User extends Entity {
  name = 'ann';
  @JsonIgnore() password = 'hush';
}

class Wifi extends Entity {
  password = 'guest';
}

/** An undecorated instance with these properties, which is written as `form` says. */
function owner<T extends object>(properties: T, form: (self: T) => unknown) {
  class Owner {
    toJSON() {
      return form(this as never);
    }
  }
  return Object.assign(new Owner(), properties);
}

describe("the entities in an undecorated owner's toJSON", () => {
  const forms = (items: (Entity | null)[]) => items.map((item) => item?.toJSON());

  test.each<[string, (items: (Entity | null)[]) => unknown, string]>([
    ['as it is', forms, '[null,{"name":"ann"},{"password":"guest"}]'],
    ['reversed', (items) => forms(items).reverse(), '[{"password":"guest"},{"name":"ann"},null]'],
    ['filtered', (items) => forms(items.filter(Boolean)), '[{"name":"ann"},{"password":"guest"}]'],
    ['cut', (items) => forms(items.slice(2)), '[{"password":"guest"}]'],
  ])('hide their own members in a list that is %s', (_, list, json) => {
    const items = [null, new User(), new Wifi()];
    expect(write(owner({ items }, () => ({ items: list(items) })))).toBe(`{"items":${json}}`);
    expect(write(owner({ items }, () => list(items)))).toBe(json);
  });

  test('hide them under another name', () => {
    expect(write(owner({ user: new User() }, ({ user }) => ({ by: user.toJSON() })))).toBe('{"by":{"name":"ann"}}');
  });

  test('hide what a closed class does not declare', () => {
    @JsonObject({ members: 'declared' })
    class Closed extends Entity {
      @JsonProperty() id = 1;
      secret = 'hush';
    }
    expect(write(owner({ one: new Closed() }, ({ one }) => ({ one: one.toJSON() })))).toBe('{"one":{"id":1}}');
  });

  test('stay shared under references', () => {
    const form = { ...new User(), self: {} };
    form.self = form;
    const value = owner({ a: new User() }, () => ({ a: form, b: form }));
    expect(new Serializer({ references: 'preserve' }).toJson(value)).toBe(
      '{"$id":"1","a":{"$id":"2","name":"ann","self":{"$ref":"2"}},"b":{"$ref":"2"}}',
    );
    expect(writeFailure(value).code).toBe('cycle');
  });

  test('leave what the owner picks or masks on purpose', () => {
    const user = new User();
    expect(write(owner({ user }, () => ({ password: user.password })))).toBe('{"password":"hush"}');
    expect(write(owner({ user }, () => ({ user: { password: '***' } })))).toBe('{"user":{"password":"***"}}');
  });

  test("are not sought through the owner's iterator or inherited getters", () => {
    class Queue {
      jobs = [{ id: 1 }];
      *[Symbol.iterator]() {
        yield* this.jobs.splice(0);
      }
      get next() {
        throw new Error('not loaded');
      }
      toJSON() {
        return [{ next: { ...this.jobs[0] } }];
      }
    }
    const queue = new Queue();
    expect(serializer.toJson(owner({ queue }, () => ({ queue: { next: {} } })))).toBe('{"queue":{"next":{}}}');
    expect([serializer.toJson(queue), queue.jobs.length]).toEqual(['[{"next":{"id":1}}]', 1]);
  });
});
