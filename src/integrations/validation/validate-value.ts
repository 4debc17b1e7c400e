import type { ValidatorOptions } from 'class-validator';
import {
  areEqual,
  cached,
  ClassNode,
  classOf,
  DictionaryType,
  EachType,
  isArray,
  isConverted,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  keptNames,
  nonNullable,
  NullableType,
  quote,
  resolveType,
  tagsOf,
  typeOfValue,
  validatorStorage,
  wirePath,
  wrapperOf,
  type Contract,
  type Engine,
  type Issue,
  type Properties,
  type TypeNode,
} from '../../internal';
import { Checker, type Subject } from './checker';
import { ClassRules } from './class-rules';
import { entriesOf, narrowed, shapeOf, type Entry, type Part } from './entries';
import { loadExecutor, type ExecutorClass } from './executor';
import { Place } from './place';

/** How many issues one refusal lists. */
export const MOST_ISSUES = 100;

/** A tree, so that issues keep their members' order, whenever an asynchronous constraint answers. */
type Findings = (Issue | Findings | undefined)[];

/** The message for a value that should be an object and is not. Without one, any value may stand there. */
type Complaint = ((value: unknown) => string) | undefined;

/** The types that do not say whether a value is an object. */
const OPEN: readonly TypeNode['kind'][] = ['class', 'json', 'each', 'dynamic', 'param'];

/** How far untyped data is searched for an instance. The bound also ends a cycle. */
const DEEPEST_RECORD = 4;

const UNKNOWN_VALUE = 'an unknown value was passed to the validate function';

/**
 * The issues of a value of any stated type: an instance, or collections and generic classes of instances.
 * `needsInstances` is for a value that was not read by its type, and so may be plain data passed by mistake.
 * Importing this module does not load class-validator. What a constraint throws, the promise rejects with.
 */
export async function validateValue(
  engine: Engine,
  value: unknown,
  node: TypeNode,
  options: ValidatorOptions = {},
  needsInstances = false,
): Promise<Issue[]> {
  const walk = new Walk(engine, options, validatorStorage() && (await loadExecutor()));
  const findings: Findings = [];
  try {
    walk.visit({ value, node, place: Place.ROOT }, findings, needsInstances ? () => UNKNOWN_VALUE : undefined);
    while (walk.pending.length > 0) await Promise.all(walk.pending.splice(0));
  } finally {
    // After one failure nobody waits for the rest, and their own must not end the process.
    void Promise.allSettled(walk.pending);
  }
  return [...collect(findings, new Map()).values()];
}

/** Adds the issues of a tree in order, and each only once. */
function collect(findings: Findings, issues: Map<string, Issue>): Map<string, Issue> {
  for (const found of findings) {
    if (Array.isArray(found)) collect(found, issues);
    else if (found) issues.set(`${found.path}\n${found.message}`, found);
  }
  return issues;
}

/** Whether a value is a list or a dictionary. A plain object is one unless a class is stated for it. */
function isCollection({ value, node }: Part, engine: Engine): boolean {
  if (isArray(value) || isSet(value) || isMap(value)) return true;
  return isPlainObject(value) && classNodeOf(shapeOf(node, engine)) === undefined;
}

function classNodeOf(node: TypeNode): ClassNode | undefined {
  if (node instanceof EachType || node instanceof NullableType) return classNodeOf(node.inner);
  return node instanceof ClassNode ? node : undefined;
}

/** Whether untyped data is a record of instances, rather than an object that should have been an instance. */
function holdsInstances(value: object): boolean {
  const leadsToInstance = (item: unknown, depth: number): boolean => {
    if (!isObject(item) || depth > DEEPEST_RECORD) return false;
    const items =
      isMap(item) || isSet(item)
        ? [...item.values()]
        : isArray(item) || isPlainObject(item)
          ? Object.values(item)
          : undefined;
    return items ? items.some((inner) => leadsToInstance(inner, depth + 1)) : typeOfValue(item) instanceof ClassNode;
  };
  return leadsToInstance(value, 0);
}

function notWhitelisted(wireName: string, place: Place): Issue {
  return place.below(wireName).issue(`property ${quote(wireName).slice(1, -1)} should not exist`);
}

/** What the instances of one class have in common, where one type is stated for them. */
interface Kind {
  readonly node: ClassNode;
  readonly rules: ClassRules;
  readonly hasConverter: boolean;
  /** The name of the outer object that such an instance is written in. */
  readonly tag: string | undefined;
}

/** An instance at its place on the wire. */
class Instance implements Subject {
  /** Most members have no findings, and stay holes. */
  readonly byMember: Findings[] = [];

  constructor(
    private readonly walk: Walk,
    readonly object: Properties,
    private readonly node: ClassNode,
    readonly rules: ClassRules,
    private readonly place: Place,
  ) {}

  wireName(key: string): string {
    const member = this.rules.member(key);
    return wirePath(member, this.place.prefix).at(-1) ?? member.name;
  }

  entries(key: string, value: unknown): readonly Entry[] | undefined {
    const { engine } = this.walk;
    const part = narrowed(this.partOf(key, value), engine);
    return isCollection(part, engine) ? entriesOf(part, engine) : undefined;
  }

  fail(key: string, message: string, entries: readonly Entry[] = [this.partOf(key, undefined)]): void {
    this.findingsOf(key).push(entries.map((entry) => entry.place.issue(message)));
  }

  descend(key: string, value: unknown, complaint: Complaint): void {
    this.walk.visit(this.partOf(key, value), this.findingsOf(key), this.rules.implied.has(key) ? undefined : complaint);
  }

  private findingsOf(key: string): Findings {
    return (this.byMember[this.rules.constrained.get(key)!] ??= []);
  }

  private partOf(key: string, value: unknown): Part {
    const { object, node, place, rules } = this;
    // A constraint on the class itself names no member.
    if (!key) return { value: object, node, place };
    const member = rules.member(key);
    const { types } = member;
    if (!rules.isExtension(key) || !(types.read instanceof DictionaryType))
      return { value, node: types.read, place: place.ofMember(member) };
    return { value, node: types.read.withOptions({ keyPolicy: 'none', layout: 'object' }), place };
  }
}

class Walk {
  readonly pending: Promise<unknown>[] = [];
  /** An object is checked once, however many references lead to it. */
  private readonly seen = new Set<object>();
  private readonly checker: Checker | undefined;
  private readonly classes = new Map<Contract, ClassRules>();
  /** What the last instance of a stated type turned out to be. The next is most likely of the same class. */
  private readonly usual = new Map<TypeNode, { readonly prototype: unknown; readonly kind: Kind }>();
  /** The stated types whose arrays have turned out to need no union's choice and no converter. */
  private readonly plainLists = new Set<TypeNode>();

  constructor(
    readonly engine: Engine,
    private readonly options: ValidatorOptions,
    Executor: ExecutorClass | undefined,
  ) {
    this.checker = Executor && new Checker(Executor, options, this.pending);
  }

  visit(given: Part, findings: Findings, complaint: Complaint): void {
    const usual = this.usual.get(given.node);
    if (!usual || !isObject(given.value) || Object.getPrototypeOf(given.value) !== usual.prototype)
      this.visitOther(given, findings, complaint);
    else if (this.isNew(given.value)) this.visitInstance(given, usual.kind, findings);
  }

  private visitOther(given: Part, findings: Findings, complaint: Complaint): void {
    const { value: list, node: listType } = given;
    if (isArray(list) && this.plainLists.has(listType) && Object.getPrototypeOf(list) === Array.prototype) {
      if (this.isNew(list)) this.visitEntries(given, findings, complaint);
      return;
    }
    const part = narrowed(given, this.engine);
    const { value, node, place } = part;
    if (!isObject(value)) {
      const isStated = !OPEN.includes(node.kind) && (value !== null || node.fits(null));
      if (complaint && value !== undefined && !isStated) findings.push(place.issue(complaint(value)));
      return;
    }
    if (!this.isNew(value)) return;
    const shape = shapeOf(node, this.engine);
    const type = classOf(value);
    if (type === undefined && !isArray(value) && shape.kind !== 'dictionary') {
      const isMisplaced = classNodeOf(shape) !== undefined || (complaint !== undefined && !holdsInstances(value));
      if (isMisplaced && this.options.forbidUnknownValues !== false) findings.push(place.issue(UNKNOWN_VALUE));
      else if (isMisplaced && !place.inKey && !this.isConverted(node)) this.forbidProperties(value, place, findings);
      if (isMisplaced) return;
    }
    const actual = type && resolveType(type);
    const hasConverter = actual !== undefined && this.isConverted(node, actual);
    if (isCollection(part, this.engine)) {
      if (part === given && isArray(value) && !hasConverter && type === Array) this.plainLists.add(node);
      this.visitEntries({ value, node, place: hasConverter ? place.converted() : place }, findings, complaint);
    } else if (actual instanceof ClassNode) {
      const args = classNodeOf(shape)?.args ?? [];
      const kind = this.kindOf(args.length > 0 ? actual.withArgs(args) : actual, hasConverter);
      if (part === given) this.usual.set(node, { prototype: Object.getPrototypeOf(value), kind });
      this.visitInstance(part, kind, findings);
    }
  }

  private isNew(value: object): boolean {
    return this.seen.size < this.seen.add(value).size;
  }

  private kindOf(node: ClassNode, hasConverter: boolean): Kind {
    const contract = this.engine.registry.contract(node);
    const wrapper = wrapperOf(contract.hierarchies);
    const [tag] = wrapper ? tagsOf(wrapper, contract.type) : [];
    const rules = cached(this.classes, contract, () => new ClassRules(contract, this.options));
    return { node, rules, hasConverter, tag: tag === undefined ? undefined : String(tag) };
  }

  private isConverted(...nodes: TypeNode[]): boolean {
    return nodes.some((node) => isConverted(nonNullable(node), this.engine.registry));
  }

  private visitEntries(part: Part, findings: Findings, complaint: Complaint): void {
    for (const entry of entriesOf(part, this.engine)) {
      const { key } = entry;
      // `@ValidateNested` may be there for the keys alone.
      const forKeys = key !== undefined && isObject(key.value) && entry.node.kind === 'json';
      if (key) this.visit(key, findings, undefined);
      this.visit(entry, findings, forKeys ? undefined : complaint);
    }
  }

  private visitInstance(part: Part, { node, rules, hasConverter, tag }: Kind, findings: Findings): void {
    const { options } = this;
    const object = part.value as Properties;
    const outer = hasConverter ? part.place.converted() : part.place;
    const place = tag === undefined ? outer : outer.below(tag);
    // `whitelist` must not strip a converted value or a key: without a property, a key would be another key.
    const isWhole = hasConverter || place.inKey || (rules.isUnknown && rules.contract.usesToJson);
    if (rules.isUnknown && options.forbidUnknownValues && !isWhole) {
      findings.push(place.issue(UNKNOWN_VALUE));
      return;
    }
    if (options.whitelist && !isWhole) this.whitelist(object, rules, place, findings);
    const subject = new Instance(this, object, node, rules, place);
    findings.push(subject.byMember);
    this.checker?.check(subject);
  }

  /** Plain data has no constraint to whitelist a property. `whitelist` alone would empty it in silence, and so leaves it. */
  private forbidProperties(object: object, place: Place, findings: Findings): void {
    const { whitelist, forbidNonWhitelisted } = this.options;
    if (whitelist && forbidNonWhitelisted) findings.push(Object.keys(object).map((key) => notWhitelisted(key, place)));
  }

  private whitelist(object: Properties, rules: ClassRules, place: Place, findings: Findings): void {
    for (const key of Object.keys(object)) {
      if (rules.allows(key)) continue;
      if (!this.options.forbidNonWhitelisted) {
        Reflect.deleteProperty(object, key);
        continue;
      }
      const { name, initial } = rules.member(key);
      // What the constructor put there is not the sender's fault.
      if (object[key] === undefined || areEqual(object[key], initial)) continue;
      findings.push(notWhitelisted(keptNames.get(object)?.get(key) ?? (place.prefix ?? '') + name, place));
    }
  }
}
