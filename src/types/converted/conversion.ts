import type { Converter } from '../../options/serializer-types';
import type { Session } from '../../session/session';
import { declarationError } from '../../support/errors';
import { callbackFault, Fault, wrongType } from '../../support/fault';
import type { TypeNode } from '../type';

type Step = 'write' | 'read' | 'writeKey' | 'readKey';

/** Calls one converter's functions for key codecs and value codecs. */
export class Conversion {
  private readonly accepts: TypeNode | undefined;
  private readonly typeName: string;

  /** `node` is the type at the place where the converter is used. */
  constructor(
    private readonly converter: Converter,
    node: TypeNode,
  ) {
    this.accepts = node.converted();
    const source = this.accepts?.source;
    this.typeName = typeof source === 'function' ? source.name : (this.accepts?.kind ?? 'this type');
  }

  run(step: Step, value: unknown, session: Session): unknown {
    if (this.converter[step] === undefined)
      throw declarationError(`The converter for ${this.typeName} has no ${step} function. Add one.`);
    const writes = step === 'write' || step === 'writeKey';
    if (writes && (value === null || value === undefined || (this.accepts && !this.accepts.fits(value)))) {
      throw wrongType(`a value of ${this.typeName}`, value);
    }
    try {
      return this.converter[step](value as never, session.context);
    } catch (error) {
      // Only keywise's own converters can throw a Fault, and it is worded for the user already.
      if (error instanceof Fault) throw error;
      throw callbackFault(`The converter's ${step} function for ${this.typeName}`, error);
    }
  }
}
