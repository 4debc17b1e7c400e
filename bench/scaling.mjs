// Time and peak memory at one size and at ten times that size. Linear work gives a ratio near 10, quadratic near 100.
// Usage, after npm run build: node bench/scaling.mjs [SCALE], where a scale of 0.1 takes a tenth of each size.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { JsonObject, JsonSubTypes, JsonType, Serializer, t } from '../dist/index.mjs';

function declare(type, members) {
  for (const [member, memberType] of Object.entries(members)) JsonType(memberType)(type.prototype, member);
}

class Seat {
  block = '';
  place = 0;
}
declare(Seat, { block: String, place: t.int32 });

class Rule {}
class Not extends Rule {
  notes = [];
  inner = null;
}
declare(Not, { notes: [t.int32], inner: Rule });
JsonSubTypes({ discriminator: 'kind', types: () => ({ not: Not }) })(Rule);

class Leaf {
  notes = [];
  leaf = null;
}
class Branch {
  notes = [];
  inner = null;
}
declare(Leaf, { notes: [t.int32], leaf: String });
declare(Branch, { notes: [t.int32], inner: t.union(Leaf, Branch) });

const EXPRESSION = t.union(
  t.int32,
  ...['and', 'or'].map((operator) => t.tuple([t.int32], () => EXPRESSION, t.literal(operator))),
);

class Envelope {
  notes = [];
  inner = null;
  kind = '';
}
declare(Envelope, { notes: [t.int32], inner: t.byMember('kind', { text: String, envelope: Envelope }), kind: String });

class Person {
  friend = null;
}
declare(Person, { friend: Person });

class Ticket {
  constructor(id) {
    this.id = id;
  }
}
declare(Ticket, { id: t.int32 });
JsonObject({ constructorParams: ['id'] })(Ticket);

const joined = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(',');
const notes = (scale) => joined(10_000 * scale, String);
const depthOf = (level) => (level === null ? 0 : 1 + depthOf(level.inner));
const object = (count, name) => `{${joined(count, (index) => `${JSON.stringify(name(index))}:${index}`)}}`;

/** `json(count)` is read as `type`, and the result written again. `count` finds the number in the result. */
const CASES = {
  'String keys': { size: 1e6, type: t.map(String, t.int32), json: (count) => object(count, (index) => `key-${index}`) },
  'Integer keys, descending, into a record': {
    size: 1e6,
    type: t.record(t.int32, t.int32),
    json: (count) => object(count, (index) => String((count - index) * 1000)),
    count: (record) => Object.keys(record).length,
  },
  'Complex keys': {
    size: 5e5,
    type: t.map(Seat, t.int32),
    json: (count) => object(count, (index) => `{"block":"B${index % 1000}","place":${Math.floor(index / 1000)}}`),
  },
  // Ten times the size is ten times the depth, so looking for each level's tag anew would take a hundred times as long.
  'Late discriminators, by depth': {
    size: 500,
    scalesWidth: true,
    type: Rule,
    json: (depth, scale) =>
      `{"notes":[${notes(scale)}],"inner":`.repeat(depth) + 'null' + ',"kind":"not"}'.repeat(depth),
    count: depthOf,
  },
  'Unions of classes, by depth': {
    size: 500,
    scalesWidth: true,
    type: t.union(Leaf, Branch),
    json: (depth, scale) => `{"notes":[${notes(scale)}],"inner":`.repeat(depth) + 'null' + '}'.repeat(depth),
    count: depthOf,
  },
  // Only its last element tells an alternative, so trying each in turn would double the time with every level.
  'Unions of tuples, by depth': {
    size: 400,
    scalesWidth: true,
    type: EXPRESSION,
    json: (depth, scale) => `[[${notes(scale)}],`.repeat(depth) + '0' + ',"or"]'.repeat(depth),
    count: function levels(expression) {
      return expression === 0 ? 0 : 1 + levels(expression[1]);
    },
  },
  'Late siblings, by depth': {
    size: 500,
    scalesWidth: true,
    type: Envelope,
    json: (depth, scale) =>
      `{"notes":[${notes(scale)}],"inner":`.repeat(depth) + 'null' + ',"kind":"envelope"}'.repeat(depth),
    count: depthOf,
  },
  'Preserved references': {
    size: 5e5,
    options: { references: 'preserve' },
    type: [Person],
    json: (count) => `[${joined(count, (index) => `{"$id":"${index}","friend":{"$ref":"${index >> 1}"}}`)}]`,
    count: (people) => people.length,
  },
  'Unknown members, ignored': {
    size: 1e6,
    type: Ticket,
    json: (count) => `${object(count, (index) => `other${index}`).slice(0, -1)},"id":${count}}`,
    count: (ticket) => ticket.id,
    readsOnly: true,
  },
  'Unknown members, kept': {
    size: 5e5,
    options: { unknownMembers: 'keep' },
    type: Person,
    json: (count) => object(count, (index) => `other${index}`),
    count: (person) => Object.keys(person).length - 1,
  },
};

function timed(action) {
  const start = performance.now();
  return [action(), performance.now() - start];
}

/** Runs in a process of its own, so that the peak is this case's. It includes the input. */
function measure({ options, type, json, readsOnly, count = (map) => map.size }, size, scale) {
  const serializer = new Serializer(options);
  const small = json(Math.min(Math.ceil(size / 10), 2000), scale);
  for (let round = 0; round < 5; round++) serializer.toJsonBytes(serializer.fromJson(small, type), { type });
  const before = process.memoryUsage.rss();
  const bytes = Buffer.from(json(size, scale));
  const [value, read] = timed(() => serializer.fromJson(bytes, type));
  const [, write] = readsOnly ? [] : timed(() => serializer.toJsonBytes(value, { type }));
  const memory = (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20;
  assert.equal(count(value), size);
  return { read, write, memory };
}

const [scale = '1', name, size] = process.argv.slice(2);
if (!(Number(scale) > 0)) throw new Error('Usage: node bench/scaling.mjs [SCALE]');
if (name !== undefined) console.log(JSON.stringify(measure(CASES[name], Number(size), Number(scale))));
else {
  console.log('| Case | Sizes | Read, ms | Write, ms | Peak memory added, MiB |\n|---|--:|--:|--:|--:|');
  for (const [title, { size: full, scalesWidth }] of Object.entries(CASES)) {
    const sizes = [0.1, 1].map((part) => Math.ceil(full * part * (scalesWidth ? 1 : Number(scale))));
    const [small, large] = sizes.map((count) =>
      JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), scale, title, String(count)])),
    );
    const cells = ['read', 'write', 'memory'].map((key) =>
      key in small
        ? `${small[key].toFixed(0)} → ${large[key].toFixed(0)} (×${(large[key] / small[key]).toFixed(1)})`
        : '–',
    );
    console.log(`| ${[title, sizes.map((count) => count.toLocaleString('en')).join(' → '), ...cells].join(' | ')} |`);
  }
  console.log(`\nNode ${process.version}. Each figure is one run in a new process; memory includes making the input.`);
}
