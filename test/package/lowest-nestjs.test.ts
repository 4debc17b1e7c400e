import { node } from './support/command';
import { compiled, FORMATS, TSC } from './support/consumer';
import { install, locked, manifest } from './support/install';
import { scratch, tarball } from './support/places';

/** The first version of each part of a range such as `^10.4 || ^11`. */
function lowest(range: string): string[] {
  return range.split('||').map((part) => [...part.trim().slice(1).split('.'), 0, 0].slice(0, 3).join('.'));
}

const [RXJS] = lowest(manifest.peerDependencies.rxjs);

test.each(lowest(manifest.peerDependencies['@nestjs/core']))(
  `an application runs on NestJS %s with rxjs ${RXJS}`,
  (version) => {
    const nest = ['common', 'core', 'platform-express'].map((name) => `@nestjs/${name}@${version}`);
    // NestJS 12.0.0 has no package for microservices, and its others name those of NestJS 11 as their peers.
    nest.push(
      ...(version === '12.0.0'
        ? ['@nestjs/microservices@12.0.1', '--legacy-peer-deps']
        : [`@nestjs/microservices@${version}`]),
    );
    const others = locked(['@types/node', 'class-transformer', 'reflect-metadata']);
    const project = install(scratch(`nestjs-${version}`), tarball(), ...nest, `rxjs@${RXJS}`, ...others);
    const compilerOptions = { types: ['node'], skipLibCheck: true };
    const folder = compiled('legacy', { project, sources: 'nestjs', compilerOptions }, TSC[6]);
    // NestJS 10 warns of its own slowness on a busy machine.
    const outputOf = (file: string) => node(folder, file).replace(/^.*\[ModuleTokenFactory\].*\n/gm, '');
    for (const format of FORMATS) {
      expect(outputOf(`${format}/http.js`)).toBe('{"id":9007199254740993}\n{"items":[{"id":1}]}\n');
      // Nest's own package for microservices needs rxjs 7.2 there.
      if (version !== '12.0.0') expect(outputOf(`${format}/hybrid.js`)).toBe('{"id":"1"}\n');
    }
  },
);
