export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Keeps each result alive until the next, so that the engine cannot leave the work out. */
export let lastResult: unknown;

/** Milliseconds a call, over at least so many milliseconds. */
function sample(action: () => unknown, millis: number): number {
  const start = performance.now();
  let [calls, elapsed] = [0, 0];
  for (let batch = 1; elapsed < millis; batch = Math.ceil(calls / 8)) {
    for (let call = 0; call < batch; call++) lastResult = action();
    calls += batch;
    elapsed = performance.now() - start;
  }
  return elapsed / calls;
}

const WARM_UP = 200;

/**
 * The milliseconds of each action: the first one's median, times the median of its ratio to the first within a round.
 * A shared machine changes its speed from second to second, and a ratio within a round cancels most of that.
 */
export function race(actions: ReadonlyMap<string, () => unknown>, rounds: number, millis = 30): Record<string, number> {
  const lanes = [...actions].map(([name, action]) => ({ name, action, times: [] as number[] }));
  for (const { action } of lanes) sample(action, WARM_UP);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < lanes.length; turn++) {
      const { action, times } = lanes[(round + turn) % lanes.length];
      times.push(sample(action, millis));
    }
  }
  const base = lanes[0].times;
  return Object.fromEntries(
    lanes.map(({ name, times }) => [name, median(base) * median(times.map((time, round) => time / base[round]))]),
  );
}
