import { getOwn, isArray, isObject, PlainWriter, setOwn, type PathSegment, type Properties } from '../../../internal';

// Other interceptors are handed plain data, which cannot show two things that JSON text can: that a string of digits is
// an unquoted number, and the order of integer keys. Both are noted on the side, and put back when the data is sent.

const NUMBER = /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/;

/** What one object or array cannot show. */
interface Form {
  /** Every name, as written. */
  names: string[] | undefined;
  /** The unquoted numbers, by their places. */
  numbers: Map<PathSegment, string> | undefined;
}

const forms = new WeakMap<object, Form>();
const documents = new WeakMap<object, Notes>();

function startsAsNumber(text: string | undefined): boolean {
  const code = text?.charCodeAt(0) ?? 0;
  return (code >= 0x30 && code <= 0x39) || code === 0x2d;
}

function numberKey(step: PathSegment, text: string): string {
  return typeof step === 'string' ? `${text} ${step}` : text;
}

/** The notes on one document by content, for the copies that interceptors make. What is ambiguous is not restored. */
export class Notes {
  /** Whether these digits under this name are an unquoted number. */
  readonly numbers = new Map<string, boolean>();
  /** The written order for these names in JavaScript's order. */
  readonly orders = new Map<string, readonly string[] | null>();
  /** `JSON.stringify` would lose nothing of the data. */
  isEmpty = true;

  /** The notes on data that a `NotingWriter` made. */
  static on(data: unknown): Notes | undefined {
    return isObject(data) ? documents.get(data) : undefined;
  }
}

/** Whether a string in this place was written as an unquoted number. */
export function isUnquotedNumber(container: object, step: PathSegment, text: string, notes: readonly Notes[]): boolean {
  if (!startsAsNumber(text)) return false;
  if (forms.get(container)?.numbers?.get(step) === text) return true;
  return notes.some(({ numbers }) => numbers.get(numberKey(step, text)));
}

/** An object's names: those that it was written with in that order, and then the new ones. */
export function namesInOrder(object: object, notes: readonly Notes[]): string[] {
  const names = Object.keys(object);
  if (!startsAsNumber(names[0])) return names;
  const key = JSON.stringify(names);
  const written = forms.get(object)?.names ?? notes.map(({ orders }) => orders.get(key)).find(Boolean);
  return written ? [...new Set([...written.filter((name) => Object.hasOwn(object, name)), ...names])] : names;
}

/** Moves the notes to a copy that has been through the platform's JSON, where a schema may have rounded the digits. */
export function carryNotes(data: unknown, copy: unknown): void {
  if (!isObject(data) || !isObject(copy) || isArray(data) !== isArray(copy)) return;
  const form = forms.get(data);
  if (form) forms.set(copy, form);
  for (const [step, text] of form?.numbers ?? [])
    if (getOwn(copy, String(step)) === Number(text)) setOwn(copy, String(step), text);
  for (const [name, part] of Object.entries(copy)) carryNotes(getOwn(data, name), part);
}

interface Level extends Form {
  step: PathSegment;
}

/** Builds plain data, and notes what it cannot show. */
export class NotingWriter extends PlainWriter {
  override readonly keepsOrder = true;
  readonly notes = new Notes();
  /** By depth, so that rewinding needs no care. */
  private readonly levels: Level[] = [{ names: undefined, numbers: undefined, step: 0 }];

  private get level(): Level {
    return this.levels[this.depth]!;
  }

  override result(): unknown {
    const data = super.result();
    if (isObject(data)) documents.set(data, this.notes);
    return data;
  }

  override numberText(text: string): void {
    const { level } = this;
    const key = numberKey(level.step, text);
    const wasQuoted = this.notes.numbers.get(key) === false;
    (level.numbers ??= new Map()).set(level.step, text);
    super.numberText(text);
    this.notes.numbers.set(key, !wasQuoted);
  }

  override string(value: string): void {
    if (startsAsNumber(value) && NUMBER.test(value)) this.notes.numbers.set(numberKey(this.level.step, value), false);
    super.string(value);
  }

  override beginArray(): void {
    super.beginArray();
    this.levels[this.depth] = { names: undefined, numbers: undefined, step: 0 };
  }

  override beginObject(): void {
    super.beginObject();
    this.levels[this.depth] = { names: [], numbers: undefined, step: '' };
  }

  override name(text: string): void {
    super.name(text);
    const { level } = this;
    level.names!.push((level.step = text));
  }

  protected override put(value: unknown): void {
    super.put(value);
    const { level } = this;
    if (typeof level.step === 'number') level.step++;
  }

  protected override finish(container: Properties | unknown[]): unknown {
    const { names, numbers } = this.levels[this.depth + 1]!;
    const isMoved = !isArray(container) && names!.some(startsAsNumber) && this.noteOrder(names!, container);
    if (!isMoved && !numbers) return container;
    forms.set(container, { names: isMoved ? names : undefined, numbers });
    this.notes.isEmpty = false;
    return container;
  }

  /** Returns whether JavaScript has put the names in another order. */
  private noteOrder(names: readonly string[], object: object): boolean {
    const { orders } = this.notes;
    const [key, written] = [JSON.stringify(Object.keys(object)), JSON.stringify(names)];
    const other = orders.get(key);
    orders.set(key, other === undefined || JSON.stringify(other) === written ? names : null);
    return key !== written;
  }
}
