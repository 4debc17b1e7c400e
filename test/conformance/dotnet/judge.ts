import { SerializationError, t } from 'keywise';
import { fingerprint, parseShown, respell } from './display';
import { Setup, type Counterpart } from './setup';

export type Table = 'keys' | 'values' | 'reads';

export interface Row {
  library: string;
  options: string;
  type: string;
  value?: string;
  written?: string | null;
  json?: string | null;
  readBack?: string;
  result?: string;
  error?: string;
}

export type Outcome =
  | 'match'
  | 'we write, .NET refuses'
  | 'we refuse to write'
  | 'other text'
  | 'we read, .NET refuses'
  | 'we refuse to read'
  | 'other value';

export interface Verdict {
  outcome: Outcome;
  /** Our text, our value or our error's code. */
  ours?: string;
}

/** The result of an action, or the code of the error that keywise refuses it with. */
function attempt(action: () => string): { result?: string; code?: string } {
  try {
    return { result: action() };
  } catch (error) {
    if (error instanceof SerializationError) return { code: error.code };
    throw error;
  }
}

function judgeRead(setup: Setup, counterpart: Counterpart, json: string, accepted: string[]): Verdict {
  const { result, code } = attempt(() => fingerprint(setup.serializer().fromJson(json, counterpart.type)));
  if (accepted.length === 0) return { outcome: code ? 'match' : 'we read, .NET refuses', ours: result };
  if (code) return { outcome: 'we refuse to read', ours: code };
  const matches = accepted.some((shown) => fingerprint(counterpart.value(parseShown(shown))) === result);
  return { outcome: matches ? 'match' : 'other value', ours: result };
}

/** We must write what .NET wrote, and read that as the same value, or as the one that .NET itself read back. */
function judgeWrite(setup: Setup, counterpart: Counterpart, row: Row, json: string | null | undefined): Verdict {
  const value = counterpart.value(parseShown(row.value!));
  const { result, code } = attempt(() => setup.serializer().toJson(value, { type: counterpart.type }));
  if (row.written === null) return { outcome: code ? 'match' : 'we write, .NET refuses', ours: result };
  if (code) return { outcome: 'we refuse to write', ours: code };
  const written: Verdict = { outcome: respell(result!) === respell(json!) ? 'match' : 'other text', ours: result };
  const isChanged = row.readBack!.startsWith('changed: ');
  // Whatever our own text is, we must read the text that .NET reads back unchanged.
  if (row.readBack !== 'same' && !(isChanged && written.outcome === 'match')) return written;
  const accepted = isChanged ? [row.value!, row.readBack!.slice('changed: '.length)] : [row.value!];
  const read = judgeRead(setup, counterpart, json!, accepted);
  return read.outcome === 'match' ? written : read;
}

export function judge(table: Table, row: Row): Verdict {
  const setup = new Setup(row.library, row.options, row.value ?? row.result ?? '', table === 'reads');
  if (table === 'reads')
    return judgeRead(setup, setup.counterpart(row.type), row.json!, row.error ? [] : [row.result!]);
  if (table === 'values') return judgeWrite(setup, setup.counterpart(row.type), row, row.written);
  const key = setup.counterpart(row.type, true);
  const one = key.value(parseShown(row.value!));
  const dictionary: Counterpart = {
    // Without a stated type, each key is written by its own.
    type: row.type === 'Object' ? Map : t.map(key.type, t.int32),
    value: (shown) =>
      new Map(
        shown.text === '' && shown.items.length === 0
          ? shown.entries.map(([changed]) => [key.value(changed), 1])
          : [[one, 1]],
      ),
  };
  return judgeWrite(setup, dictionary, row, row.json);
}
