import { Controller, Get, Render, SerializeOptions } from '@nestjs/common';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { DictionaryValues } from 'keywise';
import { KeywiseModule } from 'keywise/nestjs';
import { SNAKE } from './support/models';
import { serve } from './support/server';

class Card {
  @Transform(({ value }) => `**${value.slice(-2)}`, { toPlainOnly: true }) number = '1234';
  @Exclude() pin = 'hunter2';
}

class Member {
  readonly #id = 7;
  firstName = 'Ada';
  joined = new Date(0);
  @Exclude() password = 'hunter2';
  @Expose({ groups: ['admin'] }) email = 'ada@example.com';
  @Type(() => Card) cards = [{ number: '5678', pin: 'hunter2' }];

  get id() {
    return this.#id;
  }

  hasPassword() {
    return this.password !== undefined;
  }
}

@Exclude()
class Closed {
  @Expose() extra = { token: 'hunter2' };
  @DictionaryValues(Number) counts: Record<string, number> = { tea: 1 };
  secret = 'hunter2';
}

let result: unknown;
let template: (model) => unknown;

@Controller()
class HidingController {
  @Get('page') @Render('page') page() {
    return result;
  }

  @Get('admin') @Render('page') @SerializeOptions({ groups: ['admin'], excludePrefixes: ['_'] }) admin() {
    return result;
  }

  @Get('exposed') @SerializeOptions({ strategy: 'excludeAll' }) exposed() {
    return result;
  }
}

class View {
  path = 'page';
  render(model, done) {
    done(null, JSON.stringify(template(model)));
  }
}

const server = serve('express', {
  imports: [KeywiseModule.forRoot(SNAKE)],
  controllers: [HidingController],
  prepare: (app) => {
    const express = app.getHttpAdapter().getInstance();
    express.set('view', View);
    express.locals.site = 'shop';
  },
});

describe('a template', () => {
  const rendered = async (model: object, use: typeof template, path = '/page') => {
    [result, template] = [model, use];
    return (await server.get(path)).json;
  };

  it('sees no hidden member, by name or by listing, and sees masked values', async () => {
    expect(
      await rendered({ member: new Member() }, ({ member }) => [member.password, 'email' in member, member]),
    ).toEqual([null, false, { firstName: 'Ada', joined: '1970-01-01T00:00:00.000Z', cards: [{ number: '**78' }] }]);
  });

  it('sees none in the model itself, in a collection or in a closed class', async () => {
    const model = Object.assign(new Card(), { map: new Map([[1, new Set([new Card()])]]), closed: new Closed() });
    expect(await rendered(model, ({ pin, map, closed }) => [pin, ...map.get(1), closed.secret])).toEqual([
      null,
      { number: '**34' },
      null,
    ]);
  });

  it("keeps getters, methods, Dates, helpers, cycles and the application's locals", async () => {
    const model = { member: new Member(), twice: (n) => 2 * n, self: {} };
    model.self = model;
    const use = ({ member, twice, self, site }) => [
      twice(member.id),
      member.hasPassword(),
      member.joined.getTime(),
      member instanceof Member,
      self.self.member === member,
      site,
    ];
    expect(await rendered(model, use)).toEqual([14, true, 0, true, true, 'shop']);
  });

  it("keeps a list's own properties, and runs no transform for a member that is not there", async () => {
    const list = Object.assign([], { total: 1, first: new Card() });
    const model = { list, member: Object.assign(new Member(), { cards: [{}] }) };
    const use = ({ list, member }) => [list.total, list.first, member.cards[0].number];
    expect(await rendered(model, use)).toEqual([1, { number: '**34' }, null]);
  });

  it("follows the route's options", async () => {
    const use = ({ member, _key, site }) => [member.email, _key, site];
    expect(await rendered({ member: new Member(), _key: 1 }, use, '/admin')).toEqual(['ada@example.com', null, 'shop']);
  });
});

it.each([
  ['a plain object', [{ password: 'hunter2' }], [{}]],
  ['one in an exposed member, but no stated dictionary', new Closed(), { extra: {}, counts: { tea: 1 } }],
  ["a Map's plain values", new Map([['a', { password: 'hunter2' }]]), { a: {} }],
])("strategy: 'excludeAll' empties %s", async (_, given, expected) => {
  result = given;
  expect((await server.get('/exposed')).json).toEqual(expected);
});
