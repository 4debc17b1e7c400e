import { errorsOf } from './compiler';

/** A type, and what reading it gives. */
const READ = [
  ['t.map(Gender, [Invoice])', 'Map<Gender, Invoice[]>'],
  ['String', 'string'],
  ['Number', 'number'],
  ['Boolean', 'boolean'],
  ['BigInt', 'bigint'],
  ['Date', 'Date'],
  ['Uint8Array', 'Uint8Array<ArrayBufferLike>'],
  ['URL', 'URL'],
  ['Invoice', 'Invoice'],
  ['Shape', 'Shape'],
  ['Flyweight', 'Flyweight'],
  ['Gender', 'Gender'],
  ['Status', 'Status'],
  ['Size', '1 | "L"'],
  ['[[Date]]', 'Date[][]'],
  ['() => Invoice', 'Invoice'],
  ['() => [Invoice]', 'Invoice[]'],
  ['[() => Gender]', 'Gender[]'],
  ["t.map(Number, Invoice, { keyMember: 'id', order: 'sorted' })", 'Map<number, Invoice>'],
  ["t.enum(Gender, { policy: 'snake_case', fallback: Gender.Male })", 'Gender'],
  ['t.int32', 'number'],
  ['t.uint64', 'bigint'],
  ['t.decimal', 'string'],
  ['t.uuid', 'string'],
  ['t.json', 'unknown'],
  ['t.dynamic', 'unknown'],
  ['t.raw', 'RawJson'],
  ["t.date('unixMillis')", 'Date'],
  ["t.enum(Gender, { names: { Male: 'm' } })", 'Gender'],
  ['t.array(t.nullable(Invoice))', '(Invoice | null)[]'],
  ['t.set(Status)', 'Set<Status>'],
  ['t.tuple(Number, [String], t.nullable(Date))', '[number, string[], Date | null]'],
  ["t.map(t.tuple(Number, String), t.map(Color, Number, 'numeric'))", 'Map<[number, string], Map<Color, number>>'],
  ['t.tuple(String, t.rest(Invoice))', '[string, ...Invoice[]]'],
  ['t.tuple(t.rest([Date]))', 'Date[][]'],
  ["t.map(t.literal('a', 1), t.literal(true))", 'Map<1 | "a", true>'],
  ['t.union(String, [Invoice])', 'string | Invoice[]'],
  ["t.map(t.union(t.int32, t.literal('default')), Date)", 'Map<number | "default", Date>'],
  ["t.record(t.literal('a'), Date)", 'Partial<Record<"a", Date>>'],
  ['t.oneOrMany(Invoice, { collapse: true })', 'Invoice[]'],
  ["t.byMember('kind', { a: Invoice, b: String })", 'string | Invoice'],
  ["t.byMember('kind', { a: Invoice }, { fallback: Number })", 'number | Invoice'],
  ['t.record(String, Invoice)', 'Record<string, Invoice>'],
  ['t.record(t.int32, Invoice)', 'Record<number, Invoice>'],
  ['t.record(Gender, Number)', 'Partial<Record<Gender, number>>'],
  ['t.record(Status, Number)', 'Partial<Record<Status, number>>'],
  ['t.pairs(String, Invoice)', 'KeyValuePair<string, Invoice>[]'],
  ['t.generic(Pair<Date, string>, Date, String)', 'Pair<Date, string>'],
  ['t.custom(defineConverter({ type: Invoice, via: Number, write: (invoice) => invoice.total }))', 'Invoice'],
];

/** An expression, and its type as the compiler prints it. */
const INFERRED = [
  ...READ.map(([type, result]) => [`serializer.fromJson(json, ${type})`, result]),
  ['serializer.fromPlain({}, t.map(Gender, [Invoice]))', 'Map<Gender, Invoice[]>'],
  ['serializer.fromJson(json)', 'unknown'],
  ['serializer.populate(new Invoice(), json)', 'Invoice'],
  ['null! as Infer<[typeof Date]>', 'Date[]'],
  ['serializer.fromJson(json, t.generic(Page, Invoice)).items[0].total', 'number'],
  ['serializer.fromJson(json, t.generic(Page<Invoice>, Invoice)).first', 'Invoice | null'],
  ['serializer.fromJson(json, t.generic(Page, Invoice)).items.map((item) => item.total)', 'number[]'],
  ['serializer.fromJson(json, t.generic(Page, t.generic(Page, Date))).items[0].items[0].getTime()', 'number'],
];

/** Nothing is a `never`, so the error for this statement prints the expression's type. */
const shown = (expression: string) => `const value = ${expression}; value satisfies never;`;
const member = (declaration: string) => `class Sample<T> { ${declaration} }`;

const ACCEPTED = [
  'const page: Page<Invoice> = serializer.fromJson(json, t.generic(Page, Invoice));',
  'defineConverter({ type: Flyweight, writeKey: (key) => key.code });',
  'defineConverter({ type: Invoice, via: t.int64, write: ({ total }) => BigInt(total), read: (n) => ({ total: Number(n + 1n) }) });',
  '@JsonObject({ create: ({ code }: { code: string }) => Made.of(code) }) class Made { static of = (code: string) => new Made(code); private constructor(readonly code: string) {} }',
  "@JsonSubTypes({ discriminator: 'kind', types: () => ({ one: One }), fallback: () => One }) abstract class Base {} class One extends Base {}",
  '@JsonConverter(defineConverter({ writeKey: (id: Id) => id.text })) class Id { private constructor(readonly text: string) {} }',
  ...[
    '@JsonType(Gender) a = Gender.Male;',
    '@JsonType(Number) a = Gender.Male;',
    '@JsonType(Date) a?: Date | null;',
    '@JsonType(t.nullable(Date)) a = new Date();',
    "@JsonType(String) a: 'x' | 'y' = 'x';",
    '@JsonType(t.uuid) a!: Sku;',
    '@JsonType(Invoice) a!: Refund;',
    '@JsonType(Refund) a!: Invoice;',
    '@JsonType(Customer) a!: Named;',
    '@JsonType(Invoice) a!: Invoice | string;',
    '@JsonType(Invoice) a: unknown;',
    '@JsonType(Invoice) a: any;',
    '@JsonType([Invoice]) readonly a: readonly Invoice[] = [];',
    '@JsonType([Invoice]) a = [];',
    '@JsonType(t.tuple(Number, String)) a!: readonly [number, string];',
    '@JsonType(t.map(Date, [Number])) a = new ValueMap<Date, number[]>();',
    "@JsonType(t.record(String, Number)) a: Record<'x', number> = { x: 1 };",
    '@JsonType(() => Sample) a?: Sample<T>;',
    '@JsonType([() => Sample]) a: Sample<T>[] = [];',
    '@JsonType(t.param(0)) a!: T;',
    '@JsonType([t.param(0)]) a: T[] = [];',
    '@JsonType(t.generic(Page, t.param(0))) a!: Page<T>;',
    '@JsonType(t.generic(Page, Invoice)) a!: Page<Invoice>;',
    '@JsonType(t.map(String, t.param(0))) a = new Map<string, T>();',
    '@JsonType(t.json) a!: Named;',
    '@JsonType(Date) private a = new Date();',
    '@JsonType(Date) protected a = new Date();',
    '@JsonType(Date) accessor a = new Date();',
    '@JsonType(Date) get a() { return new Date(); }',
    '@JsonType(Date) set a(value: Date) {}',
    '@DictionaryKeys(Gender) a = new Map<Gender, number>();',
    '@DictionaryKeys(Gender) a: ReadonlyMap<Gender, T> | null = null;',
    '@DictionaryKeys(Gender) a: Partial<Record<Gender, number>> = {};',
    '@DictionaryKeys(Status) a!: Record<Status, number>;',
    '@DictionaryKeys(t.uuid) a = new Map<Sku, number>();',
    "@DictionaryKeys(String) a = new Map<'x' | 'y', number>();",
    '@DictionaryKeys(t.int32) a: Record<number, string> = {};',
    '@DictionaryKeys(t.int64) a: Record<string, string> = {};',
    '@DictionaryKeys(Flyweight) a = new ValueMap<Flyweight, number>();',
    '@DictionaryKeys(t.param(0)) a = new Map<T, number>();',
    '@DictionaryValues(t.param(0)) a: Record<string, T> = {};',
    '@DictionaryValues(Invoice) a: { [key: string]: Invoice | undefined } = {};',
    '@DictionaryValues(t.map(Color, Number)) a = new Map<Gender, Map<Color, number>>();',
    "@JsonProperty('a') @JsonIgnore() a = 1; @JsonExtensionData() b = {}; @OnDeserialized() c(call: CallContext) {}",
  ].map(member),
];

const MISFITS = [
  '@JsonType(String) a = 1;',
  '@JsonType(Number) a = 1n;',
  '@JsonType(t.int64) a = 1;',
  '@JsonType(t.decimal) a = 1.5;',
  "@JsonType(Date) a = '';",
  '@JsonType(Date) a?: string | null;',
  '@JsonType(Color) a = Gender.Male;',
  '@JsonType(Customer) a = new Invoice();',
  '@JsonType(() => Customer) a = new Invoice();',
  '@JsonType(Invoice) a: Invoice[] = [];',
  '@JsonType([Invoice]) a = new Invoice();',
  '@JsonType([Customer]) a: Invoice[] = [];',
  '@JsonType([Number]) a = new Set<number>();',
  '@JsonType(t.set(String)) a = new Set<number>();',
  '@JsonType(t.tuple(Number)) a: [number, number] = [1, 2];',
  '@JsonType(t.map(String, Number)) a = new Map<string, Date>();',
  '@JsonType(t.generic(Page, Customer)) a = new Page<Invoice>();',
  '@JsonType(String) accessor a = 1;',
  '@JsonType(String) get a() { return 1; }',
  '@DictionaryKeys(Color) a = new Map<Gender, number>();',
  '@DictionaryKeys(Gender) a = new Map<string, number>();',
  '@DictionaryKeys(Number) a = new Map<string, number>();',
  '@DictionaryKeys(Date) a: Record<string, number> = {};',
  '@DictionaryKeys(Color) a: Partial<Record<Status, number>> = {};',
  '@DictionaryKeys(String) a: string[] = [];',
  '@DictionaryKeys(Gender) a = Gender.Male;',
  '@DictionaryValues(Customer) a = new Map<string, Invoice>();',
  '@DictionaryValues(Invoice) a = new Map<string, Invoice[]>();',
  '@DictionaryValues(String) a: Record<string, number> = {};',
  '@DictionaryValues(t.map(Gender, Number)) a = new Map<Gender, Map<Color, number>>();',
  '@DictionaryValues(Number) a = new Set<number>();',
].map(member);

/** A statement, and a part of the error that it must give. */
const REFUSED = [
  ...MISFITS.map((statement) => [statement, 'DecoratorDoesNotFitItsField']),
  ['serializer.fromJson(json, t.generic(Page, Invoice)).items[0].name;', "'name' does not exist"],
  ['serializer.fromJson(json, [Number, String]);', 'No overload matches'],
  ["serializer.fromJson(json, 'Invoice');", 'No overload matches'],
  ["t.enum(Gender, { names: { Other: 'o' } });", "'Other' does not exist"],
  ["t.enum(Gender, { fallback: 'Male' });", 'not assignable'],
  ["new Serializer({ keyPolicy: 'snakeCase' });", 'snakeCase'],
  [
    'defineConverter({ type: Invoice, via: String, write: (invoice) => invoice.total });',
    "'number' is not assignable to type 'string'",
  ],
];

describe.each(['legacy', 'standard'] as const)('with %s decorators the compiler', (mode) => {
  let errors: Map<string, string>;
  beforeAll(() => {
    errors = errorsOf(
      [...INFERRED.map(([expression]) => shown(expression)), ...ACCEPTED, ...REFUSED.map(([statement]) => statement)],
      mode,
    );
  });

  test.each(INFERRED)('takes %s for %s', (expression, type) => {
    expect(/^Type '(.*?)' does not satisfy the expected type 'never'/.exec(errors.get(shown(expression))!)?.[1]).toBe(
      type,
    );
  });

  test.each(ACCEPTED)('accepts %s', (statement) => {
    expect(errors.get(statement)).toBe('');
  });

  test.each(REFUSED)('refuses %s', (statement, message) => {
    expect(errors.get(statement)).toContain(message);
  });
});
