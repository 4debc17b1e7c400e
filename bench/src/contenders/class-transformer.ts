// class-transformer has classes of its own here. On ours it would also run the decorators that keywise mirrors into it.
import 'reflect-metadata';
import { instanceToPlain, plainToInstance, Transform, Type } from 'class-transformer';
import { byText, same, toMap, toRecord } from '../glue';
import { Channel, throughText, type Contender, type Job } from '../model';

/** A Map member with keys that are not strings. */
function Keys<K>(
  read: (name: string) => K,
  write: (key: K) => string | number,
  item = same<unknown>,
): PropertyDecorator {
  return (target, name) => {
    Transform(({ obj, key }) => toMap(obj[key], read, item), { toClassOnly: true })(target, name);
    Transform(({ value }) => toRecord(value, write, same), { toPlainOnly: true })(target, name);
  };
}

class Line {
  sku = '';
  quantity = 0;
  price = 0;
}

export class Order {
  id = 0;
  customer = '';
  email = '';
  @Type(() => Date) placedAt!: Date;
  status = 0;
  gift = false;
  note = '';
  @Type(() => Line) lines!: Line[];
  @Keys((name) => Channel[name as 'Web'], (channel) => Channel[channel])
  totals!: Map<Channel, number>;
}

class Account {}
class AccountKey {}
class CatalogEvent {}
class Price {}
class Area {}

class SeatCategory {
  @Type(() => Area) areas!: Area[];
}

class Performance {
  @Type(() => Price) prices!: Price[];
  @Type(() => SeatCategory) seatCategories!: SeatCategory[];
  @Transform(({ value }) => new Date(value), { toClassOnly: true })
  @Transform(({ value }) => value.getTime(), { toPlainOnly: true })
  start!: Date;
}

class Catalog {
  @Keys(Number, same) areaNames: unknown;
  @Keys(Number, same) audienceSubCategoryNames: unknown;
  @Keys(Number, same) blockNames: unknown;
  @Keys(Number, same, (event) => plainToInstance(CatalogEvent, event)) events: unknown;
  @Type(() => Performance) performances!: Performance[];
  @Keys(Number, same) seatCategoryNames: unknown;
  @Keys(Number, same) subTopicNames: unknown;
  @Keys(Number, same) subjectNames: unknown;
  @Keys(Number, same) topicNames: unknown;
  @Keys(Number, same) topicSubTopics: unknown;
  @Keys(same, same) venueNames: unknown;
}

export function job<T>(toPlain: (value: T) => unknown, fromPlain: (data: never) => T): Job<T> {
  const read = (json: string): T => fromPlain(JSON.parse(json) as never);
  return {
    own: read,
    toPlain,
    fromPlain,
    ...throughText<T>({ read, toJson: (value) => JSON.stringify(toPlain(value)) }),
  };
}

const readKey = (text: string): object => plainToInstance(AccountKey, JSON.parse(text) as object);

export const classTransformer: Contender = {
  name: 'class-transformer',
  jobs: {
    orders: job<Order[]>(instanceToPlain, (data: unknown[]) => plainToInstance(Order, data)),
    order: job<Order>(instanceToPlain, (data: object) => plainToInstance(Order, data)),
    integers: job<Map<number, unknown>>(instanceToPlain, (data) => toMap(data, Number, same)),
    uuids: job<Map<string, Account>>(instanceToPlain, (data) =>
      toMap(data, same, (account) => plainToInstance(Account, account)),
    ),
    complex: {
      write: (map: Map<object, number>) =>
        Buffer.from(JSON.stringify(toRecord(map, (key) => JSON.stringify(instanceToPlain(key)), same))),
      read: (json: string) => byText(JSON.parse(json), readKey),
    },
    catalog: job<Catalog>(instanceToPlain, (data: object) => plainToInstance(Catalog, data)),
  },
};
