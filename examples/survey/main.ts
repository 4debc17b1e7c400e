// Reads a survey, shows its typed keys, and writes it under two policies. Usage: npm start [-- FILE]
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { inspect } from 'node:util';
import { SerializationError, Serializer } from 'keywise';
import { Gender, Survey } from './survey';

function report(file: string): void {
  const serializer = new Serializer({ indent: 2, unknownMembers: 'error' });
  const survey = serializer.fromJson(readFileSync(file), Survey, { collectErrors: true });

  console.log(`Typed keys of ${JSON.stringify(survey.title)}:`);
  const show = (member: string, keys: string[]): void => console.log(`  ${member}: ${keys.join(', ')}`);
  show(
    'answersByGender',
    [...(survey.answersByGender?.keys() ?? [])].map((gender) => `Gender.${Gender[gender]} (${gender})`),
  );
  for (const member of ['scoreByAge', 'visitsByDay', 'commentsByBranch'] as const) {
    show(
      member,
      [...(survey[member]?.keys() ?? [])].map((key) => inspect(key)),
    );
  }

  console.log('\nsnake_case names and keys:');
  console.log(serializer.with({ namingPolicy: 'snake_case', keyPolicy: 'snake_case' }).toJson(survey));
  console.log('\nPascalCase names, numeric enum keys:');
  console.log(serializer.with({ namingPolicy: 'PascalCase', enumKeys: 'numeric' }).toJson(survey));
}

// npm runs scripts in the package's folder, and keeps the caller's in INIT_CWD.
const file = resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? join(__dirname, 'sample.json'));
try {
  report(file);
} catch (error) {
  if (!(error instanceof SerializationError) && (error as NodeJS.ErrnoException).syscall === undefined) throw error;
  console.error(String(error));
  process.exitCode = 1;
}
