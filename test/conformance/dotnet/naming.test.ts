import { Serializer, type NamingPolicy } from 'keywise';
import { jsonNetCamelCase, jsonNetKebabCase, jsonNetSnakeCase } from 'keywise/dotnet';
import { sharedJson } from '../shared';

const POLICIES: Record<string, NamingPolicy> = {
  'STJ.CamelCase': 'camelCase',
  'STJ.SnakeCaseLower': 'snake_case',
  'STJ.SnakeCaseUpper': 'SNAKE_CASE',
  'STJ.KebabCaseLower': 'kebab-case',
  'STJ.KebabCaseUpper': 'KEBAB-CASE',
  'JsonNET.CamelCaseNamingStrategy': jsonNetCamelCase,
  'JsonNET.SnakeCaseNamingStrategy': jsonNetSnakeCase,
  'JsonNET.KebabCaseNamingStrategy': jsonNetKebabCase,
};

test('every recorded name is spelled as .NET spells it', () => {
  const rows = sharedJson<{ policy: string; input: string; output: string }[]>('dotnet/naming.json');
  const wrong = rows.flatMap((row) => {
    const json = new Serializer({ keyPolicy: POLICIES[row.policy] }).toJson(new Map([[row.input, 1]]));
    const [ours] = Object.keys(JSON.parse(json));
    return ours === row.output ? [] : [{ ...row, ours }];
  });
  process.stdout.write(`naming.json: ${rows.length - wrong.length} of ${rows.length} rows match\n`);
  expect(new Set(rows.map((row) => row.policy))).toEqual(new Set(Object.keys(POLICIES)));
  expect(wrong).toEqual([]);
});
