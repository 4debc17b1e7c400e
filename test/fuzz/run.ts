// Fuzzes the JSON reader. Usage: npm run fuzz [-- SECONDS [FIRST_CASE]]
// A failure prints its case's number. To see it again: npm run fuzz -- 0 NUMBER
import { ROUTES, runCase } from './routes';

const MOST_FAILURES = 10;

async function fuzz(seconds: number, first: number): Promise<void> {
  const end = Date.now() + seconds * 1000;
  const tallies = Object.entries(ROUTES).map(([name, route]) => ({ name, route, accepted: 0, failed: 0 }));
  let seed = first;
  let failures = 0;
  console.log(`Fuzzing for ${seconds} s from case ${first}.`);
  do {
    for (const tally of tallies) {
      try {
        if (await runCase(tally.name, tally.route, seed)) tally.accepted++;
      } catch (error) {
        tally.failed++;
        failures++;
        console.error(`${(error as Error).message}\n`);
      }
    }
    seed++;
  } while (Date.now() < end && failures < MOST_FAILURES);
  console.log('| Route | Cases | Accepted | Failed |\n|---|--:|--:|--:|');
  for (const { name, accepted, failed } of tallies)
    console.log(`| ${name} | ${seed - first} | ${accepted} | ${failed} |`);
  if (failures > 0) process.exitCode = 1;
}

const [seconds = 60, first = Math.floor(Math.random() * 2 ** 30)] = process.argv.slice(2).map(Number);
if (seconds >= 0 && Number.isInteger(first)) void fuzz(seconds, first);
else {
  console.error('Usage: npm run fuzz [-- SECONDS [FIRST_CASE]]');
  process.exitCode = 2;
}
