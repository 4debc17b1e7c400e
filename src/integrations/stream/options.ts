import {
  CALL_RULES,
  checkOptions,
  isObject,
  RULES,
  such,
  type CallOptions,
  type DictionaryOptions,
  type Rules,
} from '../../internal';

/** How far a stream has come. */
export interface Progress {
  /** Bytes read or written. Text counts as UTF-8. */
  readonly bytes: number;
  /** Items or entries read or written. */
  readonly items: number;
}

/** What every stream takes, beside the options of a call. */
export interface StreamOptions extends Omit<CallOptions, 'type' | 'indent'> {
  /** JSON Lines: one item on each line, and no brackets around them. */
  readonly lines?: boolean;
  /** Ends the stream with the signal's reason, and closes the source. */
  readonly signal?: AbortSignal;
  /** Called for each chunk of bytes, and at the end. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The options of `readItems`. */
export interface ReadItemsOptions extends StreamOptions {
  /** Where the array or dictionary stands, in wire names: `$.events`, `$.pages[0]["all.items"]`. `$` by default. */
  readonly path?: string;
}

/** The options of `writeItems`. `type` is the type of one item. */
export interface WriteItemsOptions extends StreamOptions, Pick<CallOptions, 'type' | 'indent'> {}

/** The options of `t.map`, for a dictionary that is streamed. */
export interface EntriesOptions extends Omit<DictionaryOptions, 'container'> {
  /** True by default, which keeps every key in memory. With false, a repeated key passes like any other. */
  readonly checkDuplicates?: boolean;
}

/** The options of `readEntries`. */
export interface ReadEntriesOptions extends ReadItemsOptions, EntriesOptions {}

/** The options of `writeEntries`. */
export interface WriteEntriesOptions
  extends StreamOptions, Pick<CallOptions, 'indent'>, Omit<EntriesOptions, 'duplicateKeys'> {}

const { type, indent, ...SHARED_CALL_RULES } = CALL_RULES;

const STREAM_RULES: Rules<StreamOptions> = {
  ...SHARED_CALL_RULES,
  lines: RULES.boolean,
  signal: such('an AbortSignal', (value) => isObject(value) && 'aborted' in value && 'addEventListener' in value),
  onProgress: RULES.function,
};

/** `t.map` checks the values. */
const KEY_RULES: Rules<Omit<EntriesOptions, 'duplicateKeys'>> = {
  format: RULES.anything,
  keyPolicy: RULES.anything,
  layout: RULES.anything,
  pairNames: RULES.anything,
  keyMember: RULES.string,
  order: RULES.order,
  checkDuplicates: RULES.boolean,
};

const RULES_OF = {
  readItems: { ...STREAM_RULES, path: RULES.string } satisfies Rules<ReadItemsOptions>,
  writeItems: { ...STREAM_RULES, type, indent } satisfies Rules<WriteItemsOptions>,
  readEntries: {
    ...STREAM_RULES,
    ...KEY_RULES,
    path: RULES.string,
    duplicateKeys: RULES.duplicateKeys,
  } satisfies Rules<ReadEntriesOptions>,
  writeEntries: { ...STREAM_RULES, ...KEY_RULES, indent } satisfies Rules<WriteEntriesOptions>,
};

/** A checked copy, since a stream outlives the call that makes it. */
export function ownOptions<T extends StreamOptions>(owner: keyof typeof RULES_OF, options: T): T {
  checkOptions(owner, options, RULES_OF[owner]);
  return { ...options };
}
