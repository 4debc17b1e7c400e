import { cached, ReadError, readingCallsBack, type Call, type Engine, type TypeNode } from '../../../internal';
import type { Withheld } from '../failures';

/** A parameter's JSON, or where that is not known its parsed data. */
export interface Source {
  readonly json: string | Uint8Array | undefined;
  readonly data: unknown;
}

export interface Reading {
  /** Beside an error, what could be read all the same. */
  value?: unknown;
  error?: ReadError;
  readonly withheld: Withheld[];
}

const callsBack = new WeakMap<Engine, WeakMap<TypeNode, boolean>>();

/** Reads a value, with all its issues. Collecting them is slower, so it is a second try where no callback would run twice. */
export function readForClient(engine: Engine, node: TypeNode, { json, data }: Source, call: Call): Reading {
  const attempt = (reading: Reading, options: Call): Reading => {
    try {
      reading.value = json === undefined ? engine.readPlain(data, node, options) : engine.readJson(json, node, options);
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      reading.error = error;
    }
    return reading;
  };
  const byType = cached(callsBack, engine, () => new WeakMap<TypeNode, boolean>());
  if (!cached(byType, node, () => readingCallsBack(node, engine.registry))) {
    const first = attempt({ withheld: [] }, call);
    if (first.error === undefined) return first;
  }
  const reading: Reading = { withheld: [] };
  return attempt(reading, {
    ...call,
    collectErrors: true,
    forClient: true,
    onPartial: (value) => (reading.value = value),
    onWithheld: (message, cause) => reading.withheld.push({ message, cause }),
  });
}
