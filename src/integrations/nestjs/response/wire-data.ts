import {
  hasToJson,
  isArray,
  isLeftOut,
  isObject,
  isPlainObject,
  JSON_TYPE,
  type Engine,
  type Output,
  type PathSegment,
  type Properties,
} from '../../../internal';
import { isUnquotedNumber, namesInOrder, Notes, NotingWriter } from './notes';

/**
 * Writes data that is in its wire form already, as other interceptors have left it. No policy, converter or reference
 * touches it a second time. An instance that they have added is written by its own rules.
 */
export class WireDataCodec {
  private readonly notes: Notes[];

  constructor(
    private readonly engine: Engine,
    notes: Notes | undefined,
  ) {
    this.notes = notes ? [notes] : [];
  }

  write(value: unknown, out: Output): void {
    const { writer } = out;
    if (typeof value === 'string') writer.string(value);
    else if (typeof value === 'boolean') writer.boolean(value);
    else if (typeof value === 'number' && Number.isFinite(value)) writer.number(value);
    else if (!isObject(value)) this.engine.registry.codec(JSON_TYPE).write(value, out);
    else if (isArray(value) || isData(value)) this.writeContainer(value, out);
    else this.writeInstance(value, out);
  }

  private writeContainer(container: object, out: Output): void {
    const { writer } = out;
    this.adoptNotes(container);
    out.enter(container);
    if (isArray(container)) {
      writer.beginArray();
      for (let index = 0; index < container.length; index++) {
        writer.element(index);
        this.writePart(container, index, container[index], out);
      }
      writer.endArray();
    } else {
      writer.beginObject();
      for (const name of namesInOrder(container, this.notes)) {
        const value = (container as Properties)[name];
        if (isLeftOut(value)) continue;
        writer.name(name);
        this.writePart(container, name, value, out);
      }
      writer.endObject();
    }
    out.leave();
  }

  private writePart(container: object, step: PathSegment, value: unknown, out: Output): void {
    if (typeof value === 'string' && isUnquotedNumber(container, step, value, this.notes)) out.writer.numberText(value);
    else this.write(value, out);
  }

  /** It may be an envelope around wire data, which its codec would copy without the notes, so it goes by way of data. */
  private writeInstance(instance: object, out: Output): void {
    const { engine } = this;
    for (const part of Object.values(instance)) this.adoptNotes(part);
    const data = engine.write(new NotingWriter(engine.settings.limits), instance, out.call, (made) => made.result());
    this.write(data, out);
  }

  private adoptNotes(data: unknown): void {
    const notes = Notes.on(data);
    // A list of instances would bring notes without end, and those are found by identity.
    if (notes && this.notes.length < MOST_NOTES && !this.notes.includes(notes)) this.notes.push(notes);
  }
}

const MOST_NOTES = 4;

function isData(value: object): boolean {
  return isPlainObject(value) && !hasToJson(value);
}
