import { node } from './support/command';
import { ENTRY_POINTS } from './support/install';
import { bareProject } from './support/places';

/** The entry points that cannot load without an optional peer, and the peer that they must name. */
const NEEDS = { 'keywise/bson': /'bson'/, 'keywise/nestjs': /'@nestjs\/(common|core)'/ };

describe.each(['require', 'import'])('by %s, with only the required peers', (load) => {
  /** The message that an asynchronous function's body throws, or else what it returns. */
  function outcome(body: string): string {
    const script = `(async () => { ${body} })().then(console.log, (error) => console.log(error.message))`;
    return node(bareProject(), '--eval', script).trim();
  }

  test.each(ENTRY_POINTS.filter((name) => !(name in NEEDS)))('%s loads', (name) => {
    expect(outcome(`await ${load}('${name}'); return 'loaded';`)).toBe('loaded');
  });

  test.each(Object.entries(NEEDS))('%s names the peer that it misses', (name, peer) => {
    expect(outcome(`await ${load}('${name}');`)).toMatch(peer);
  });

  test('validating names class-validator', () => {
    const body = `
      const { Serializer } = await ${load}('keywise');
      const { validate } = await ${load}('keywise/validation');
      return validate(new Serializer(), new (class Order {})());`;
    expect(outcome(body)).toContain('Install class-validator');
  });
});
