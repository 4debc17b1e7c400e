import {
  asClassNode,
  bindingOf,
  cached,
  engineOf,
  getOwn,
  isMap,
  isObject,
  isPlainObject,
  mergingInto,
  parsePath,
  PlainReader,
  ReadError,
  Serializer,
  setOwn,
  type Binding,
  type Call,
  type Engine,
  type Input,
  type Issue,
  type MemberSet,
  type Output,
  type PathSegment,
  type Properties,
  type Registry,
  type SerializerOptions,
} from '../../internal';
import type { WalkerCall } from './call';
import { callSource, type Selection } from './call-source';
import { Crossing, CrossingWriter, MembersRegistry, ReturningRegistry, throughCrossing } from './crossing';
import type { KeywiseClass } from './keywise-class';
import { Job } from './options';
import type { Step } from './step';
import type { Link } from './trail';

/** What keywise has made of its members of one object, for the walker to put among the others. */
export interface KeywiseShare {
  /** By their keys in the result. */
  readonly values: Map<string, unknown>;
  /** The key in the result that a step stands for, if the step is keywise's. */
  keyFor(step: Step): string | undefined;
}

/** The core as one kind of call needs it. */
interface Core {
  readonly engine: Engine;
  /** For whole classes, and all that stands in a member. */
  readonly values: Registry;
  /** Shows only the members that keywise decorates. */
  readonly members: Registry;
}

const DEFAULT_SERIALIZER = new Serializer();
const cores = new WeakMap<Serializer, Map<number, Core>>();

/** The serializer of a call's options. */
export function serializerOf({ options }: Pick<WalkerCall, 'options'>): Serializer {
  return options.serializer ?? DEFAULT_SERIALIZER;
}

function coreOf(call: WalkerCall): Core {
  const { options, request, job } = call;
  const selection: Selection = {
    excludesAll: Boolean(options.strategy) && options.strategy !== 'exposeAll',
    excludesExtraneous: Boolean(options.excludeExtraneousValues),
    ignoresDecorators: Boolean(options.ignoreDecorators),
    isEcho: request !== undefined && job === Job.Write,
  };
  const coerces = Boolean(options.enableImplicitConversion) || request?.isText === true;
  const flags: unknown[] = [...Object.values({ ...selection }), coerces, request?.forbidsUnknown, call.open];
  const kind = flags.reduce((bits: number, flag) => bits * 2 + (flag ? 1 : 0), 0);
  const serializer = serializerOf(call);
  const given = engineOf(serializer).options;
  return cached(
    cached(cores, serializer, () => new Map<number, Core>()),
    kind,
    () => {
      const changes: SerializerOptions = {
        // class-transformer tells letter cases apart, and refuses no member.
        caseInsensitive: given.caseInsensitive ?? false,
        unknownMembers: request?.forbidsUnknown ? 'error' : (given.unknownMembers ?? 'ignore'),
        // Each object's members are a document of their own, so ids could not hold across them.
        references: call.open ? 'ignoreCycles' : 'error',
        ...(coerces && { coerce: true }),
      };
      const engine = engineOf(serializer.with(changes));
      const sourceOf = (onlyOurs: boolean): ReturnType<typeof callSource> =>
        callSource(selection, onlyOurs, (entry) => throughCrossing(entry, onlyOurs));
      const values = new ReturningRegistry(engine.settings, sourceOf(false));
      return { engine, values, members: new MembersRegistry(values, sourceOf(true)) };
    },
  );
}

/** Converts a value whose class is wholly keywise's. */
export function convertWhole(call: WalkerCall, { type }: KeywiseClass, value: unknown, existing?: object): unknown {
  const core = coreOf(call);
  const node = asClassNode(core.values.resolve(type));
  const codec = core.values.codec(node);
  const listed = core.values.contract(node).declared;
  if (call.job !== Job.Write) {
    let result: unknown;
    read(call, core, value, value, listed, (input) => (result = codec.read(input, mergingInto(existing))), existing);
    return result;
  }
  const written = write(call, core, value, listed, (out) => codec.write(value, out));
  if (existing === undefined || !isPlainObject(written)) return written;
  for (const [name, part] of Object.entries(written)) setOwn(existing, name, part);
  return existing;
}

/** Reads the members that keywise decorates. `hidden` are the properties that must not leave the data's own class. */
export function readMembers(
  call: WalkerCall,
  { type, keys }: KeywiseClass,
  data: object,
  instance: Properties,
  hidden: ReadonlySet<string> | undefined,
): KeywiseShare {
  const core = coreOf(call);
  const binding = bindingOf(asClassNode(core.members.resolve(type)), core.members);
  const { contract, reader } = binding;
  const { listed } = reader.check();
  const values: Properties = {};
  // The core fills an initializer's own Map, which may be of a subclass that was made with arguments.
  for (const key of keys) if (Object.hasOwn(instance, key) && isMap(instance[key])) setOwn(values, key, instance[key]);
  const isInstance = data instanceof type;
  read(call, core, data, isInstance ? data : asInput(data, binding, hidden), listed, (input) => {
    if (isInstance) input.reader.substitute(reader.asInput(data as Properties, input));
    input.inInstance = isInstance;
    reader.readMembers(input, values);
  });

  const extras = listed.extensions.find(({ readable }) => readable)?.key;
  const keyFor = ({ from, property }: Step): string | undefined => {
    if (keys.has(property)) return property;
    if (property !== from) return undefined;
    const member = listed.names.get(from);
    if (member !== undefined) return keys.has(member.key) ? member.key : undefined;
    return extras === undefined || isInstance || contract.isErased(from, listed) ? undefined : extras;
  };
  if (call.request !== undefined) {
    for (const name of Object.keys(data)) {
      const member = listed.names.get(name);
      const isIgnored = member === undefined ? keys.has(name) : keys.has(member.key) && member.hidden.read;
      if (isIgnored) call.request.ignored.push([data, name]);
    }
  }
  return { values: new Map(Object.entries(values)), keyFor };
}

/** Another class's instance, such as an entity, may have getters, and has its own names for the members. */
function asInput(data: object, { contract }: Binding, hidden: ReadonlySet<string> | undefined): object {
  if (isPlainObject(data) || isMap(data)) return data;
  const input: Properties = { ...data };
  for (const { key, name, readable } of contract.known.members) {
    const source = name in data ? name : key;
    if (readable && !hidden?.has(source)) setOwn(input, name, (data as Properties)[source]);
  }
  for (const key of hidden ?? []) Reflect.deleteProperty(input, key);
  return input;
}

/** Writes the members that keywise decorates. `hidden` is as for `readMembers`. */
export function writeMembers(
  call: WalkerCall,
  { type, keys }: KeywiseClass,
  data: object,
  hidden: ReadonlySet<string> | undefined,
): KeywiseShare {
  const core = coreOf(call);
  const { contract, writer } = bindingOf(asClassNode(core.members.resolve(type)), core.members);
  const listed = contract.declared;
  const view = data instanceof type ? undefined : ({ standsIn: 'copy' } as const);
  const written = write(call, core, data, listed, (out) => writer.write(data, out, undefined, view));
  const values = new Map(Object.entries(written as Properties));
  const nameOf = (key: string): string => listed.get(key)?.name ?? key;
  for (const key of hidden ?? []) if (keys.has(key)) values.delete(nameOf(key));
  return { values, keyFor: ({ from }) => (keys.has(from) ? nameOf(from) : undefined) };
}

function read(
  call: WalkerCall,
  { engine }: Core,
  data: unknown,
  given: unknown,
  listed: MemberSet,
  action: (input: Input) => unknown,
  target?: object,
): void {
  const { request, trail } = call;
  const options: Call =
    request === undefined
      ? coreCall(call)
      : { ...coreCall(call), origin: undefined, collectErrors: true, forClient: true, wrapsSingles: request.isText };
  if (request !== undefined) request.hasKeywise = true;
  const reader = new PlainReader(given, engine.settings.limits);
  const crossing = new Crossing(call, data, (name) => linkOf(name, listed));
  const issues = crossing.run((): readonly Issue[] => {
    try {
      engine.read(reader, { read: action }, options, target);
      return [];
    } catch (error) {
      if (request === undefined || !(error instanceof ReadError)) throw error;
      return error.issues;
    }
  });
  for (const { code, message, path } of issues) {
    const steps = parsePath(path);
    const place = [...trail.properties(), ...steps.slice(0, 1).map((name) => propertyOf(name, listed))];
    const value = steps.reduce((part, step) => (isObject(part) ? getOwn(part, String(step)) : undefined), data);
    request?.faults.push({ code, message, place, below: steps.slice(1), value });
  }
}

function write(call: WalkerCall, core: Core, data: unknown, listed: MemberSet, action: (out: Output) => void): unknown {
  const writer = new CrossingWriter(core.engine.settings.limits);
  const codec = {
    write(_: unknown, out: Output): void {
      for (const open of call.open ?? []) if (open !== data && isObject(open)) out.enter(open);
      action(out);
    },
  };
  const crossing = new Crossing(call, data, (name) => linkOf(name, listed));
  return crossing.run(() => core.engine.write(writer, data, coreCall(call), () => writer.result(), codec));
}

function coreCall({ options: { groups, version, excludePrefixes }, trail }: WalkerCall): Call {
  return { groups, version, excludePrefixes, origin: { path: trail.path() } };
}

function propertyOf(name: PathSegment, listed: MemberSet): PathSegment {
  return (typeof name === 'string' && listed.names.get(name)?.key) || name;
}

function linkOf(name: PathSegment, listed: MemberSet): Link {
  return typeof name === 'string' ? { from: name, to: name, property: String(propertyOf(name, listed)) } : name;
}
