import { ROUTES, runCase } from './routes';

const CASES = 1000;

test.each(Object.entries(ROUTES))('agrees with JSON.parse by the route: %s', async (name, route) => {
  let accepted = 0;
  for (let seed = 0; seed < CASES; seed++) if (await runCase(name, route, seed)) accepted++;
  // Both verdicts must be common, or the route proves little.
  expect(accepted).toBeGreaterThan(CASES / 10);
  expect(accepted).toBeLessThan(CASES * 0.9);
});
