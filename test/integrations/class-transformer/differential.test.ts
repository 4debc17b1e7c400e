// Runs keywise/class-transformer and class-transformer itself on the same generated calls. MODELS=3000 runs more.
import * as theirs from 'class-transformer';
import * as ours from 'keywise/class-transformer';
import { Random } from '../../fuzz/random';
import {
  jsonData,
  jsonObject,
  model,
  portrait,
  richData,
  settled,
  TARGETS,
  transformOptions,
} from './support/generated';

const MODELS = Number(process.env.MODELS ?? 40);
const CALLS = 50;
/** After a first call and so many more, the next one goes through generated code. */
const WARM_UPS = 2;

/** Each gives the arguments before the options. The first of the pair is the caller's data. */
const ARGUMENTS = {
  plainToInstance: (random, made) => {
    const data = random.pick([jsonObject, jsonObject, jsonData, () => richData(random, made, false)])(random);
    return [data, [random.pick(made.classes), data]];
  },
  instanceToPlain: (random, made) => withArguments(richData(random, made, true)),
  instanceToInstance: (random, made) => withArguments(richData(random, made, true)),
  classToPlainFromExist: (random, made) => withArguments(richData(random, made, true), jsonObject(random)),
  classToClassFromExist: (random, made) =>
    withArguments(richData(random, made, true), new (random.pick(made.classes))()),
  plainToClassFromExist: (random, made) => {
    const data = jsonObject(random);
    return [data, [richData(random, made, false), data]];
  },
};

function withArguments(data: unknown, ...others: unknown[]) {
  return [data, [data, ...others]];
}

async function outcome(library: object, name: string, made: ReturnType<typeof model>, seed: number) {
  const random = new Random(seed);
  const [data, given] = ARGUMENTS[name](random, made);
  const options = transformOptions(random, made);
  const before = portrait(data);
  made.calls.length = 0;
  let result: unknown;
  try {
    const value = library[name](...given, options);
    result = { value: portrait(value), calls: [...made.calls], promised: await settled(value) };
  } catch {
    result = 'throws';
  }
  return { result, before, after: portrait(data), options };
}

describe.each(TARGETS)('classes compiled for %s', (target) => {
  test('give the values, prototypes, property order and callback arguments that class-transformer gives', async () => {
    let failed = 0;
    for (let seed = 0; seed < MODELS; seed++) {
      const made = model(new Random(seed), target, { functions: seed % 2 === 0 });
      // class-transformer fills a function that stands in a `FromExist` target, and we do not.
      const names = Object.keys(ARGUMENTS).filter((name) => !(made.functions && name.endsWith('FromExist')));
      for (let call = 0; call < CALLS; call++) {
        const name = names[call % names.length];
        const expected = await outcome(theirs, name, made, seed * CALLS + call);
        try {
          for (const warmUps of [0, WARM_UPS]) {
            for (let done = 0; done < warmUps; done++) await outcome(ours, name, made, seed * CALLS + call);
            const actual = await outcome(ours, name, made, seed * CALLS + call);
            expect(actual.result).toEqual(expected.result);
            // The target of a `FromExist` call is another object, so no call may change its data.
            expect(actual.after).toEqual(actual.before);
          }
        } catch (error) {
          const given = JSON.stringify([expected.before, expected.options]);
          (error as Error).message += `\n\nModel ${seed}, call ${call}: ${name} of ${given}\n${made.source}`;
          throw error;
        }
        if (expected.result === 'throws') failed++;
      }
    }
    expect(failed / (MODELS * CALLS)).toBeLessThan(0.2);
  });
});
