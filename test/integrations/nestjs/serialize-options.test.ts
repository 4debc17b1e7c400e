import { Controller, Get, SerializeOptions } from '@nestjs/common';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { JsonProperty } from 'keywise';
import { KeywiseModule } from 'keywise/nestjs';
import { IS_NESTJS_10, serve } from './support/server';

const lastTwo = ({ value }) => `**${String(value).slice(-2)}`;

class Card {
  @Transform(lastTwo, { toClassOnly: true }) number!: number;

  @Expose() get label() {
    return `Card ${this.number}`;
  }
}

class View {
  @JsonProperty({ access: 'readOnly' }) id?: number;
  @Type(() => Card) card?: Card;
  @Exclude({ toClassOnly: true }) pin?: string;
  @Expose({ name: 'full_name' }) name?: string;
  @Transform(({ value }) => value && value / 100) price?: number;
}

class Staff {
  @Expose({ groups: ['admin'] }) salary?: number;
}

class Row {
  readonly #id = 1;
  @Exclude() full_name = 'hunter2';
  name = 'Ann';
  pin = '1234';

  get id() {
    return this.#id;
  }
}

let drafts = 0;

class Draft {
  @Exclude({ toClassOnly: true }) id = ++drafts;
}

let result: unknown;

@Controller()
class ViewController {
  @Get() @SerializeOptions({ type: View }) view() {
    return result;
  }

  @Get('drafts') @SerializeOptions({ type: Draft }) drafts() {
    return [{ id: 0 }, { id: 0 }];
  }

  @Get('staff') @SerializeOptions({ type: Staff, groups: ['admin'] }) staff() {
    return [{ salary: 1 }, Object.assign(new Staff(), { salary: 2 })];
  }
}

describe('the type of @SerializeOptions', () => {
  const server = serve('express', { imports: [KeywiseModule.forRoot()], controllers: [ViewController] });
  const own = Object.assign(new View(), { pin: '1234', card: { number: 1234 } });

  it('gives each object a default of its own, where input cannot set the member', async () => {
    const replies = [await server.get('/drafts'), await server.get('/drafts')];
    expect(new Set(replies.flatMap(({ text }) => JSON.parse(text).map(({ id }) => id))).size).toBe(4);
  });

  it.each([
    [
      'masks by a transform for input, also for a getter',
      { card: Object.freeze({ number: 12345678 }) },
      { card: { number: '**78', label: 'Card **78' } },
    ],
    ['drops what is excluded from input, and keeps what is read-only', { id: 1, pin: '1234' }, { id: 1 }],
    ['takes the exposed name', { full_name: 'Ann', name: 'other' }, { full_name: 'Ann' }],
    ["then takes the property's own name", { name: 'Ann' }, { full_name: 'Ann' }],
    ["takes nothing that another class's instance hides", new Row(), { id: 1, full_name: 'Ann' }],
    ['runs a transform for both directions once', { price: 250 }, { price: 2.5 }],
    [
      'leaves its own instances to the rules for output',
      [{ pin: '1234' }, own],
      [{}, { pin: '1234', card: { number: 1234, label: 'Card 1234' } }],
    ],
  ])('%s', async (_, given, expected) => {
    result = given;
    expect((await server.get('/')).json).toEqual(expected);
  });

  it("writes a plain object's members of the route's groups only where Nest does", async () => {
    expect((await server.get('/staff')).json).toEqual([IS_NESTJS_10 ? {} : { salary: 1 }, { salary: 2 }]);
  });
});
