import type { ErrorCode, PathSegment } from '../../internal';
import type { ClassTransformOptions, Job } from './options';
import type { Trail } from './trail';

/** Bad input in a member or a class that keywise decorates. */
export interface InputFault {
  readonly code: ErrorCode;
  readonly message: string;
  /** In property names, down to that member or class. */
  readonly place: readonly PathSegment[];
  /** From there on, in the names and keys of the wire. */
  readonly below: readonly PathSegment[];
  readonly value: unknown;
}

/** What a validation pipe says of its request, and what the walk finds in it. The request's data may be changed. */
export interface Request {
  /** Every value is text, as in a query string. */
  readonly isText: boolean;
  readonly forbidsUnknown: boolean;
  /** Collected here, and not thrown. */
  readonly faults: InputFault[];
  /** Where the data names a member that keywise never sets from input. */
  readonly ignored: (readonly [data: object, key: string])[];
  /** Whether any class that keywise decorates was met. */
  hasKeywise: boolean;
}

/** One call of the walker, as keywise's members see it. */
export interface WalkerCall {
  readonly job: Job;
  readonly options: ClassTransformOptions;
  readonly trail: Trail;
  /** Set where the call reads a request, or writes one back for its handler. */
  readonly request: Request | undefined;
  /** Under `enableCircularCheck`, the objects that are being walked. */
  readonly open: ReadonlySet<unknown> | undefined;
  walk(value: unknown, type: unknown): unknown;
}
