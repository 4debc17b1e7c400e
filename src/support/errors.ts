/** What went wrong. A code keeps its meaning in every release; a message may be reworded. */
export type ErrorCode =
  | 'syntax'
  | 'encoding'
  | 'wrong_type'
  | 'invalid_value'
  | 'out_of_range'
  | 'unknown_enum_value'
  | 'duplicate_key'
  | 'key_collision'
  | 'unsupported_value'
  | 'missing_member'
  | 'unknown_member'
  | 'unknown_type'
  | 'cycle'
  | 'bad_reference'
  | 'limit_exceeded'
  | 'callback_failed'
  | 'validation'
  | 'invalid_declaration'
  | 'invalid_option';

/** One thing that is wrong, and where. */
export interface Issue {
  /** The kind of fault. */
  readonly code: ErrorCode;
  /** In wire names: `$.orders[3].totals.Web`. */
  readonly path: string;
  /** What is wrong and how to mend it, without the path. */
  readonly message: string;
}

/** What an error may know beyond its issues. */
export interface ErrorDetails {
  /** From 1. */
  readonly line?: number | undefined;
  /** From 1, in UTF-16 units. */
  readonly column?: number | undefined;
  /** What the user's code or the engine threw. */
  readonly cause?: unknown;
}

export type Issues = readonly [Issue, ...Issue[]];

/** The base of every error that keywise throws. `code`, `path`, `line` and `column` describe the first issue. */
export class SerializationError extends Error {
  // Each name is on the prototype, since the first line of the stack is made before any field.
  static {
    this.prototype.name = 'SerializationError';
  }

  /** The kind of the first issue. */
  readonly code: ErrorCode;
  /** Where the first issue is, in wire names: `$.orders[3].total`. */
  readonly path: string;
  /** From 1. Set when text was read. */
  readonly line: number | undefined;
  /** From 1, in UTF-16 units. Set when text was read. */
  readonly column: number | undefined;
  /** Every issue. There are several only under `collectErrors`, or for several mistakes in one class. */
  readonly issues: readonly Issue[];

  /** Makes an error whose message lists these issues. */
  constructor(issues: Issues, details: ErrorDetails = {}) {
    const lines = issues.map((issue, index) => wordIssue(issue, index === 0 ? details : {}));
    super(lines.join('\n'), details.cause === undefined ? undefined : { cause: details.cause });
    this.code = issues[0].code;
    this.path = issues[0].path;
    this.line = details.line;
    this.column = details.column;
    this.issues = issues;
  }

  /** The name, the place and the message. */
  override toString(): string {
    return `${this.name}${hasPlace(this.code) ? ' at' : ':'} ${this.message}`;
  }
}

/** The input is malformed, or does not fit the type. */
export class ReadError extends SerializationError {
  static {
    this.prototype.name = 'ReadError';
  }
}

/** The value cannot be written so that it would read back. */
export class WriteError extends SerializationError {
  static {
    this.prototype.name = 'WriteError';
  }
}

/** A mistake in the declarations or the options, whatever the data. */
export class ContractError extends SerializationError {
  static {
    this.prototype.name = 'ContractError';
  }
}

/** One error for one or more mistakes in declarations. */
export function declarationError(mistakes: string | readonly string[], cause?: unknown): ContractError {
  const issues = [mistakes].flat().map((message): Issue => ({ code: 'invalid_declaration', path: '$', message }));
  return new ContractError(issues as [Issue, ...Issue[]], { cause });
}

export function optionError(message: string): ContractError {
  return new ContractError([{ code: 'invalid_option', path: '$', message }]);
}

function hasPlace(code: ErrorCode): boolean {
  return code !== 'invalid_declaration' && code !== 'invalid_option';
}

function wordIssue({ code, path, message }: Issue, { line, column }: ErrorDetails): string {
  if (!hasPlace(code)) return message;
  const shown = path.length > 400 ? `${path.slice(0, 200)}…${path.slice(-200)}` : path;
  return `${shown}${line === undefined ? '' : ` (line ${line}, column ${column ?? 1})`}: ${message}`;
}
