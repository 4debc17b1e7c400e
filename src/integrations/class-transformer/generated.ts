import { generate, type Bind, type Class, type Properties } from '../../internal';
import { discriminatorOf } from './discriminator';
import { includesCall, Job, type ClassTransformOptions } from './options';
import { Untyped, type Step } from './step';
import { isAlready, isFunction } from './values';

/** What generated code needs of the walker. */
export interface Host {
  readonly options: ClassTransformOptions;
  /** Whether the call's groups, version and prefixes include a step. */
  takesPart(step: Step, holdsEntries: boolean): boolean;
  /** Converts a member's value. `own` is the property before any `@Transform`. */
  inside(data: object, step: Step, own: unknown, value: unknown, type: unknown, isMap: boolean): unknown;
  /** Does all of one step, for what generated code leaves out: a method, a discriminator, a symbol. */
  takeMember(owner: Class, step: Step, data: Properties, result: Properties, own: unknown): void;
  /** Does all steps, where the constructor has given a Map or an object of another class. */
  takeMembers(owner: Class, steps: readonly Step[], data: Properties, result: Properties): void;
}

/** Makes the result for one object. */
export type Conversion = (host: Host, data: Properties) => Properties;

/**
 * Makes an `owner`, or plain data on writing, and does the walker's `member` for each step. No Map,
 * `FromExist` target, tag or cycle check is involved.
 * An engine reaches a property that the source names several times as fast as one that a variable names.
 */
export function generateConversion(owner: Class, steps: readonly Step[], job: Job): Conversion | undefined {
  const type = owner === Untyped ? Object : owner;
  return generate<Conversion>((bind) => {
    const members = steps
      .filter(({ isExcluded }) => !isExcluded)
      .map((step) => {
        const always = step.condition ? 'false' : '!options.excludePrefixes';
        return `if (${always} || host.takesPart(${bind(step)}, false)) { ${memberSource(owner, step, job, bind)} }`;
      });
    const isOfClass = job === Job.Write ? 'true' : `result.constructor === ${bind(type)} && !(result instanceof Map)`;
    return `(host, data) => {
      const { options } = host, result = ${job === Job.Write || type === Object ? '{}' : `new ${bind(type)}()`};
      if (${isOfClass}) { ${members.join('\n')} }
      else host.takeMembers(${bind(owner)}, ${bind(steps)}, data, result);
      return result;
    }`;
  });
}

function memberSource(owner: Class, step: Step, job: Job, bind: Bind): string {
  const { from, to, typed } = step;
  const general = `host.takeMember(${bind(owner)}, ${bind(step)}, data, result, own);`;
  if (typeof from !== 'string' || typeof to !== 'string' || to === '__proto__' || (typed && discriminatorOf(typed)))
    return `const own = data[${bind(from)}]; ${general}`;
  const target = `result[${JSON.stringify(to)}]`;
  const [descent, transforms] = [descentSource(step, bind), transformsSource(step, job, bind)];
  const store = `if (value !== undefined || options.exposeUnsetFields) ${target} = value;`;
  const conversion =
    job === Job.Write
      ? `${transforms} ${descent} ${store}`
      : `if (${!step.isUnsettable} && !${bind(isFunction)}(${target})) {
           if (value === undefined && options.exposeDefaultValues) value = ${target};
           else { ${descent} ${transforms} }
           ${store}
         }`;
  return `const own = data[${JSON.stringify(from)}];
    ${job === Job.Read ? '' : `if (typeof own === 'function') ${general} else`}
    { const type = ${typeSource(step, bind)}; let value = own; ${conversion} }`;
}

function typeSource({ typed, emitted, property }: Step, bind: Bind): string {
  if (typed === undefined) return `options.enableImplicitConversion ? ${bind(emitted)} : undefined`;
  if (!typed.typeFunction) return bind(typed.reflectedType);
  return `${bind(typed)}.typeFunction({ newObject: result, object: data, property: ${bind(property)} })`;
}

function descentSource(step: Step, bind: Bind): string {
  const isMap = step.typed?.reflectedType === Map ? 'true' : 'own instanceof Map';
  return `if (typeof value === 'object' ? value !== null : type !== undefined && !${bind(isAlready)}(value, type))
    value = host.inside(data, ${bind(step)}, own, value, type, ${isMap});`;
}

function transformsSource({ transforms, property }: Step, job: Job, bind: Bind): string {
  const params = `{ value, key: ${bind(property)}, obj: data, type: ${job}, options }`;
  const calls = transforms.map((entry) => {
    const call = `value = ${bind(entry)}.transformFn(${params});`;
    return entry.options ? `if (${bind(includesCall)}(${bind(entry.options)}, options)) ${call}` : call;
  });
  return calls.join('\n');
}
