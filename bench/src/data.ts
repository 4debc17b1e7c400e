import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Serializer, ValueMap } from 'keywise';
import { Catalog } from '../../examples/catalog/catalog';
import { Account, AccountKey, Channel, Line, Order, type Values } from './model';

const CATALOG_FILE = join(__dirname, '../../../../../shared/data/citm_catalog.json');
export const HAS_CATALOG = existsSync(CATALOG_FILE);
const KEYS = 20_000;
const NAMES = [
  'Ada Lovelace',
  'Grace Hopper',
  'Zoë Müller',
  'Alan Turing',
  '山田 太郎',
  'Edsger Dijkstra',
  'Barbara Liskov',
];
const NOTES = ['', 'Leave it at the door', 'Call "reception" first', 'Livraison après 18 h', 'No rush', 'Fragile'];

let state = 1;

/** A seeded integer below `bound`, so that every run has the same data. */
export function random(bound: number): number {
  state = (state * 48_271) % 2_147_483_647;
  return state % bound;
}

/** Joined strings are ropes in V8, which real data seldom is. */
export function flat(text: string): string {
  return Buffer.from(text).toString();
}

function money(): number {
  return random(100_000) / 100;
}

function makeLine(): Line {
  return Object.assign(new Line(), { sku: `SKU-${random(100_000)}`, quantity: 1 + random(9), price: money() });
}

export function makeOrders(count: number): Order[] {
  return Array.from({ length: count }, (_, index) =>
    Object.assign(new Order(), {
      id: 100_000 + index,
      customer: NAMES[random(NAMES.length)],
      email: flat(`customer${random(100_000)}@example.com`),
      placedAt: new Date(Date.UTC(2026, 0, 1) + random(30_000_000) * 1009),
      status: random(3),
      gift: random(4) === 0,
      note: NOTES[random(NOTES.length)],
      lines: [makeLine(), makeLine(), makeLine()],
      totals: new Map([Channel.Web, Channel.Store, Channel.Phone].map((channel) => [channel, money()])),
    }),
  );
}

/** A different integer below a billion for each index. */
export function scatteredKey(index: number): number {
  return ((index + 1) * 618_033_989) % 999_999_937;
}

function makeUuid(): string {
  return flat('xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, () => random(16).toString(16)));
}

/** Every workload's value. The catalogue is left out where its file is absent. */
export function makeValues(): Partial<Values> {
  const orders = makeOrders(1000);
  const account = (): Account =>
    Object.assign(new Account(), { owner: NAMES[random(NAMES.length)], balance: money(), active: random(2) === 0 });
  const key = (id: number): AccountKey => Object.assign(new AccountKey(), { id, tenant: `tenant-${random(50)}` });
  return {
    orders,
    order: orders[0],
    integers: new Map(Array.from({ length: KEYS }, (_, index) => [scatteredKey(index), random(100_000)])),
    uuids: new Map(Array.from({ length: KEYS }, () => [makeUuid(), account()])),
    complex: new ValueMap(Array.from({ length: KEYS }, (_, index) => [key(index * 37), money()])),
    ...(HAS_CATALOG && { catalog: new Serializer().fromJson(catalogText(), Catalog) }),
  };
}

/** The file as it is, with its indentation. */
export function catalogText(): string {
  return readFileSync(CATALOG_FILE, 'utf8');
}
