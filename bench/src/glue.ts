// The code that a user writes around a library that knows only plain data. It is shared, so no library gets a better one.
import { Area, Catalog, CatalogEvent, Performance, Price, SeatCategory } from '../../examples/catalog/catalog';
import {
  Account,
  Channel,
  Line,
  Order,
  throughText,
  type ByText,
  type Contender,
  type Values,
  type Workload,
} from './model';
import type { AccountData, CatalogData, Data, EventData, LineData, OrderData, PerformanceData } from './wire';

export const same = <T>(value: T): T => value;

export function toRecord<K, V, W>(
  map: Map<K, V>,
  key: (key: K) => string | number,
  value: (value: V) => W,
): Record<string, W> {
  const record: Record<string, W> = {};
  for (const [k, v] of map) record[key(k)] = value(v);
  return record;
}

export function toMap<K, V, W>(record: Record<string, V>, key: (name: string) => K, value: (value: V) => W): Map<K, W> {
  const map = new Map<K, W>();
  for (const name of Object.keys(record)) map.set(key(name), value(record[name]));
  return map;
}

function orderData(order: Order): OrderData {
  const totals: Record<string, number> = {};
  for (const [channel, total] of order.totals) totals[Channel[channel]] = total;
  const { id, customer, email, placedAt, status, gift, note, lines } = order;
  return { id, customer, email, placedAt: placedAt.toISOString(), status, gift, note, lines, totals };
}

function line(data: LineData): Line {
  const result = new Line();
  result.sku = data.sku;
  result.quantity = data.quantity;
  result.price = data.price;
  return result;
}

function order(data: OrderData): Order {
  const result = new Order();
  result.id = data.id;
  result.customer = data.customer;
  result.email = data.email;
  result.placedAt = new Date(data.placedAt);
  result.status = data.status;
  result.gift = data.gift;
  result.note = data.note;
  result.lines = data.lines.map(line);
  result.totals = new Map();
  for (const name in data.totals) result.totals.set(Channel[name as 'Web'], data.totals[name as 'Web']!);
  return result;
}

function account(data: AccountData): Account {
  const result = new Account();
  result.owner = data.owner;
  result.balance = data.balance;
  result.active = data.active;
  return result;
}

function event(data: EventData): CatalogEvent {
  return Object.assign(new CatalogEvent(), data);
}

function performance(data: PerformanceData): Performance {
  const result: Performance = Object.assign(new Performance(), data);
  result.start = new Date(data.start);
  result.prices = data.prices.map(({ amount, audienceSubCategoryId, seatCategoryId }) => {
    const price = new Price();
    price.amount = amount;
    price.audienceSubCategoryId = audienceSubCategoryId;
    price.seatCategoryId = seatCategoryId;
    return price;
  });
  result.seatCategories = data.seatCategories.map(({ areas, seatCategoryId }) => {
    const category = new SeatCategory();
    category.areas = areas.map(({ areaId, blockIds }) => {
      const area = new Area();
      area.areaId = areaId;
      area.blockIds = blockIds;
      return area;
    });
    category.seatCategoryId = seatCategoryId;
    return category;
  });
  return result;
}

function catalogData(catalog: Catalog): CatalogData {
  const members = Object.entries(catalog).map(([name, value]) => [
    name,
    value instanceof Map ? Object.fromEntries(value) : value,
  ]);
  const performances = catalog.performances.map((one) => ({ ...one, start: one.start!.getTime() }));
  return { ...Object.fromEntries(members), performances };
}

function catalog({ events, performances, venueNames, ...byNumber }: CatalogData): Catalog {
  const result = new Catalog();
  for (const [name, record] of Object.entries(byNumber))
    Object.assign(result, { [name]: toMap(record as Record<string, unknown>, Number, same) });
  result.events = toMap(events, Number, event);
  result.performances = performances.map(performance);
  result.venueNames = toMap(venueNames, same, same);
  return result;
}

export function byText(data: Data['complex'], parseKey: (text: string) => object = JSON.parse): ByText {
  const map: ByText = new Map();
  for (const text of Object.keys(data)) map.set(text, { key: parseKey(text), value: data[text] });
  return map;
}

const TO_DATA: { [W in Workload]: (value: Values[W]) => Data[W] } = {
  orders: (orders) => orders.map(orderData),
  order: orderData,
  integers: (map) => toRecord(map, same, same),
  uuids: (map) => toRecord(map, same, same),
  complex: (map) => toRecord(map, (key) => JSON.stringify(key), same),
  catalog: catalogData,
};

const FROM_DATA: { [W in Workload]: (data: Data[W]) => unknown } = {
  orders: (orders) => orders.map(order),
  order,
  integers: (data) => toMap(data, Number, same),
  uuids: (data) => toMap(data, same, account),
  complex: (data) => byText(data),
  catalog,
};

/** What a library does between plain data and text. */
export interface Steps<D> {
  stringify?(data: D): string;
  parse?(json: string): D;
}

export function glued(name: string, steps: { [W in Workload]: Steps<Data[W]> }): Contender {
  const job = <W extends Workload>(workload: W): Contender['jobs'][W] => {
    const { stringify, parse } = steps[workload];
    const [toData, fromData] = [TO_DATA[workload], FROM_DATA[workload]];
    return throughText({
      toJson: stringify && ((value: Values[W]) => stringify(toData(value))),
      read: parse && ((json: string) => fromData(parse(json))),
    }) as Contender['jobs'][W];
  };
  return { name, jobs: eachWorkload(job) as Contender['jobs'] };
}

export function eachWorkload<T>(make: (workload: Workload) => T): Record<Workload, T> {
  return Object.fromEntries(Object.keys(TO_DATA).map((name) => [name, make(name as Workload)])) as Record<Workload, T>;
}
