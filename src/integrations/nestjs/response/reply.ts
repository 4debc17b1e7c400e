import { StreamableFile } from '@nestjs/common';
import {
  defined,
  engineOf,
  isObject,
  isPlainObject,
  nodeOf,
  nonNullable,
  PlainWriter,
  takeText,
  type Call,
  type Engine,
  type Properties,
  type Serializer,
  type TypeNode,
} from '../../../internal';
import { writeFailure } from '../failures';
import type { Handler } from '../handler';
import { carryNotes, Notes, NotingWriter } from './notes';
import { responsePlan } from './plan';
import { FastifySender, senderOf, Written, type Sender } from './send';
import { holdsObjects, isBinary, isStream, mapStream, NEST_STREAMS } from './streams';
import { templateModel } from './template-model';
import { WireDataCodec } from './wire-data';

/** Where in the chain of interceptors a result is converted. */
export interface Stage {
  readonly serializer: Serializer;
  /** None of ours has converted it yet. */
  readonly isFirst: boolean;
  /** No interceptor of another's will see it, so it can become text at once. */
  readonly isLast: boolean;
}

/** The declared types that a string or a Buffer cannot be a value of. There it is the body itself. */
const COMPOSITE: readonly TypeNode['kind'][] = ['class', 'array', 'set', 'tuple', 'dictionary', 'pairs', 'json'];

/** Converts what one call of a handler returns. */
export class Reply {
  /** One of ours stands outside all other interceptors, and will finish an event that they are shown as data. */
  isEnclosed = false;
  private notes: Notes | undefined;
  /** A result whose plain form is a primitive, which the platform would not send as JSON, and Express makes a string. */
  private scalar: { readonly forms: unknown[]; readonly text: string } | undefined;
  private hasStream = false;
  private readonly sender: Sender | undefined;
  /** What the sender has been asked to show us. */
  private readonly awaits = { body: false, text: false };

  /** `response` is the platform's, and nothing for a message. */
  constructor(
    private readonly handler: Handler,
    private readonly response: object | undefined,
  ) {
    this.sender = response && senderOf(response);
  }

  /** Whether a result is a promise. Fastify's reply has a `then` too, which waits until it has been sent. */
  isPending(result: unknown): result is PromiseLike<unknown> {
    return isObject(result) && result !== this.response && typeof (result as Properties)['then'] === 'function';
  }

  convert(result: unknown, stage: Stage): unknown {
    if (result === undefined || result === null || result === this.response || result instanceof Written) return result;
    if (this.handler.sendsEvents) return this.toEvent(result, stage);
    if (this.handler.renders && stage.isFirst)
      return templateModel(result, responsePlan(stage.serializer, this.handler));
    if (!this.handler.returnsBody) return result;
    if (this.response === undefined) return this.toMessage(result, stage);
    const stream = this.streamIn(result);
    if (stream !== undefined) {
      this.hasStream = true;
      return stage.isFirst && holdsObjects(stream) ? mapStream(stream, (item) => this.toPlain(item, stage)) : stream;
    }
    if (stage.isLast && this.scalar?.forms.includes(result)) return this.sender?.asJson(this.scalar.text);
    return this.isJson(result, stage) ? this.toBody(result, stage) : result;
  }

  /** NestJS 12 takes a handler's stream out of an envelope, in which it cannot be sent. */
  private streamIn(result: unknown): object | undefined {
    if (isStream(result, this.sender instanceof FastifySender)) return result;
    if (!NEST_STREAMS || !this.hasStream || !isPlainObject(result)) return undefined;
    return Object.values(result).find(
      (part): part is object => isStream(part, false) && !(part instanceof StreamableFile),
    );
  }

  /** An undeclared string, number or Buffer is the platform's to send. */
  private isJson(result: unknown, { isFirst }: Stage): boolean {
    if (typeof result === 'bigint' || (isObject(result) && !isBinary(result))) return true;
    const { declared } = this.handler;
    return isFirst && declared !== undefined && !COMPOSITE.includes(nonNullable(nodeOf(declared.type)).kind);
  }

  private toBody(result: unknown, stage: Stage): unknown {
    const { sender, awaits } = this;
    if (sender === undefined) return this.toPlain(result, stage);
    if (stage.isLast && !sender.readsData())
      return sender.finished(
        this.write(stage, (engine, call, codec) =>
          engine.writeJson(result, call, (writer) => Buffer.from(writer.borrowBytes()), codec),
        ),
      );
    const data = this.toNoted(result, stage);
    if (!isObject(data)) {
      const text = this.toText(result, stage);
      if (stage.isLast) return sender.asJson(text);
      this.scalar = { forms: [data, String(data)], text };
    }
    const last = { ...stage, isFirst: false, isLast: true };
    if (!stage.isLast && !this.isEnclosed && !awaits.body) {
      awaits.body = true;
      sender.onBody((body) => this.convert(body, last), !isObject(data));
    }
    if (stage.isLast && !awaits.text && (!this.notes?.isEmpty || this.isIndented(stage))) {
      awaits.text = true;
      sender.onText((copy) => {
        carryNotes(data, copy);
        return this.toText(copy, last);
      });
    }
    return data;
  }

  private isIndented({ serializer }: Stage): boolean {
    return Boolean(this.handler.declared?.call.indent ?? engineOf(serializer).settings.indent);
  }

  /** A gateway's `{ event, data }` says where the reply goes, and only `data` is the reply. */
  private toMessage(result: unknown, stage: Stage): unknown {
    const isAddressed =
      this.handler.transport === 'ws' &&
      isPlainObject(result) &&
      'data' in result &&
      typeof result['event'] === 'string';
    if (isAddressed) return { ...result, data: this.convert(result['data'], stage) };
    return this.isJson(result, stage) ? this.toPlain(result, stage) : result;
  }

  /** Nest sends an event's `data` as it is if that is a string. Its other fields may be getters, as in a MessageEvent. */
  private toEvent(event: unknown, stage: Stage): unknown {
    if (!isObject(event)) return event;
    const { data, type, id, retry, comment } = event as Properties;
    if (!isObject(data)) return event;
    const plain = stage.isLast || !this.isEnclosed ? undefined : this.toNoted(data, stage);
    const converted = isObject(plain) ? plain : this.toText(data, stage);
    return { ...event, ...defined({ type, id, retry, comment }), data: converted };
  }

  private toPlain(result: unknown, stage: Stage, Writer = PlainWriter): unknown {
    return this.write(stage, (engine, call, codec) =>
      engine.write(new Writer(engine.settings.limits), result, call, (writer) => writer.result(), codec),
    );
  }

  private toNoted(result: unknown, stage: Stage): unknown {
    const data = this.toPlain(result, stage, NotingWriter);
    this.notes = Notes.on(data);
    return data;
  }

  private toText(result: unknown, stage: Stage): string {
    return this.write(stage, (engine, call, codec) => engine.writeJson(result, call, takeText, codec));
  }

  private write<T>(stage: Stage, action: (engine: Engine, call: Call, codec?: WireDataCodec) => T): T {
    try {
      const { serializer, call, laterCall } = responsePlan(stage.serializer, this.handler);
      const engine = engineOf(stage.isFirst ? serializer : stage.serializer);
      return stage.isFirst ? action(engine, call) : action(engine, laterCall, new WireDataCodec(engine, this.notes));
    } catch (error) {
      throw writeFailure(error, this.handler);
    }
  }
}
