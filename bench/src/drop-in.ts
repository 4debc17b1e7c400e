// Times keywise/class-transformer against class-transformer on the same classes, and prints a table.
import 'reflect-metadata';
import { deepStrictEqual } from 'node:assert';
import * as theirs from 'class-transformer';
import { Exclude, Expose, Transform, Type, type ClassTransformOptions } from 'class-transformer';
import * as ours from 'keywise/class-transformer';
import { table } from './processes';
import { race } from './timing';

class Entity {
  @Expose() id!: number;
  @Expose({ name: 'created_at' }) @Type(() => Date) createdAt!: Date;
}

class Address {
  @Expose() street!: string;
  @Expose() city!: string;
  @Expose({ name: 'postal_code' }) postalCode!: string;
}

class Role extends Entity {
  @Expose() name!: string;
}

class User extends Entity {
  @Expose({ name: 'first_name' }) firstName!: string;
  @Expose({ name: 'last_name' }) lastName!: string;
  @Expose() @Transform(({ value }) => (value as string).toLowerCase(), { toClassOnly: true }) email!: string;
  @Exclude({ toPlainOnly: true }) password!: string;
  @Expose({ groups: ['admin'] }) notes!: string;
  @Expose() @Type(() => Number) age!: number;
  @Expose() active!: boolean;
  @Expose() tags!: string[];
  @Expose() @Type(() => Address) address!: Address;
  @Expose() @Type(() => Role) roles!: Role[];
}

/** As a request's DTO often is: next to nothing for class-transformer to look up. */
class Login {
  @Transform(({ value }) => (value as string).trim()) email!: string;
  password!: string;
  remember!: boolean;
}

function userData(id: number): object {
  const created_at = new Date(1.7e12 + id * 1e6).toISOString();
  return {
    id,
    created_at,
    first_name: `Ann ${id}`,
    last_name: 'Lee',
    email: `Ann${id}@Example.com`,
    password: 'secret',
    notes: 'none',
    age: String(20 + (id % 50)),
    active: id % 2 === 0,
    tags: ['new', 'mail'],
    address: { street: `${id} High Street`, city: 'Leeds', postal_code: 'LS1' },
    roles: [1, 2].map((role) => ({ id: role, created_at, name: `role ${role}` })),
  };
}

/** An engine makes code that all classes share much faster for one class alone than it can be in an application. */
function exerciseOtherClasses(): void {
  for (let number = 0; number < 100; number++) {
    const Other = class {};
    const names = Array.from({ length: 3 + (number % 8) }, (_, index) => `member${number}x${index}`);
    Expose({ name: 'renamed' })(Other.prototype, names[0]);
    Type(() => (number % 2 ? Address : String))(Other.prototype, names[1]);
    Transform(({ value }) => value)(Other.prototype, names[2]);
    const data = Object.fromEntries(names.map((name, index) => [name, [1, { city: 'x' }, 'text', [2]][index % 4]]));
    for (let round = 0; round < 50; round++) {
      for (const library of [ours, theirs]) library.instanceToPlain(library.plainToInstance(Other, data));
    }
  }
}

const users = Array.from({ length: 1000 }, (_, id) => userData(id));
const WORKLOADS: [string, new () => object, unknown, ClassTransformOptions?][] = [
  ['1,000 users', User, users],
  [
    '1,000 users, `excludeExtraneousValues` and a group',
    User,
    users,
    { excludeExtraneousValues: true, groups: ['admin'] },
  ],
  ['One user a call', User, users[0]],
  ['One login of three members a call', Login, { email: ' ann@example.com', password: 'secret', remember: true }],
];

exerciseOtherClasses();
const rows = WORKLOADS.map(([label, type, data, options]) => {
  const instance = theirs.plainToInstance(type, data, options);
  const jobs = [
    (library: typeof theirs) => () => library.plainToInstance(type, data, options),
    (library: typeof theirs) => () => library.instanceToPlain(instance, options),
  ];
  const cells = jobs.map((job) => {
    deepStrictEqual(job(ours)(), job(theirs)());
    const times = race(new Map(Object.entries({ ours: job(ours), theirs: job(theirs) })), 15);
    return `${(times.theirs / times.ours).toFixed(1)}× (${Number((times.ours * 1000).toPrecision(2))} µs)`;
  });
  return [label, ...cells];
});
console.log(table([`Node ${process.versions.node}`, '`plainToInstance`', '`instanceToPlain`'], rows));
