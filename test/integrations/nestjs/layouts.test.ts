import { Body, Controller, Get, Patch, Post, Query } from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { OmitType, PartialType } from '@nestjs/swagger';
import { Length, Min, ValidateNested } from 'class-validator';
import { DictionaryKeys, DictionaryValues, JsonExtensionData, JsonIgnore, JsonProperty } from 'keywise';
import { JsonSubTypes, JsonType, t } from 'keywise';
import { ClassSerializerInterceptor, JsonResponse, KeywiseModule, ValidationPipe } from 'keywise/nestjs';
import { refusedAt, serve } from './support/server';
import { danglingIn, documentsOf } from './support/swagger';

class Address {
  @Length(2) city: string = 'Bath';
  @JsonIgnore() code = 'own';
}

@JsonSubTypes({ wrapper: true, types: () => ({ circle: Circle }) })
abstract class Shape {}

class Circle extends Shape {
  @Min(1) r: number = 1;
}

class Site {
  @JsonProperty({ path: ['meta', 'id'], required: true }) @Min(1) id: number = 0;
  @JsonProperty({ required: true, nullable: true }) @JsonType(String) note: string | null = null;
  @JsonProperty({ inline: { prefix: 'to_' } }) @ValidateNested() address: Address = new Address();
  @JsonType(Shape) @ValidateNested() shape?: Shape;
  @JsonExtensionData() @DictionaryKeys(t.int32) @DictionaryValues(String) byCode = new Map<number, string>();
}

class SitePatch extends PartialType(OmitType(Site, ['shape'])) {}

class Paging {
  @JsonType(t.int32) size = 10;
}

class Search {
  @JsonProperty({ inline: { prefix: 'page_' } }) @JsonType(Paging) paging = new Paging();
}

@Controller()
class SitesController {
  @Post('sites')
  echo(@Body() site: Site) {
    return site;
  }

  @Patch('sites')
  patch(@Body() patch: SitePatch) {
    return patch;
  }

  @Get('sites')
  search(@Query() search: Search) {
    return { ...search };
  }

  @Get('row')
  @JsonResponse(Site)
  row() {
    return { id: 1, note: null, address: { city: 'York', code: 'secret' }, internal: 1 };
  }
}

const controllers = [SitesController];
const GOOD = '{"shape":{"circle":{"r":2}},"404":"gone","to_city":"York","note":null,"meta":{"id":1}}';
const BAD = '{"meta":{"id":0},"note":null,"to_city":"y","shape":{"circle":{"r":0}}}';

describe('under KeywiseModule', () => {
  const setup = { imports: [KeywiseModule.forRoot({ order: 'source', validation: { whitelist: true } })], controllers };
  const server = serve('express', setup);

  it('a body comes back as it came, without what is ignored', async () => {
    expect((await server.post('/sites', GOOD.replace('{', '{"to_code":"input",'))).text).toBe(GOOD);
  });

  it('faults have the paths of the wire', async () => {
    expect(refusedAt(await server.post('/sites', BAD))).toEqual(['$.meta.id', '$.to_city', '$.shape.circle.r']);
    expect(refusedAt(await server.post('/sites', '{}'))).toEqual(['$.meta.id', '$.note']);
  });

  it('a mapped type keeps the places', async () => {
    const body = '{"to_city":"York","meta":{"id":2}}';
    const headers = { 'content-type': 'application/json' };
    expect((await server.get('/sites', { method: 'PATCH', body, headers })).text).toBe(body);
  });

  it('an inlined class is read from a query', async () => {
    expect((await server.get('/sites?page_size=5')).json).toEqual({ paging: { size: 5 } });
  });

  it('a row is written through the class', async () => {
    expect((await server.get('/row')).json).toEqual({ meta: { id: 1 }, note: null, to_city: 'York' });
  });

  it('Swagger shows the names of the wire', async () => {
    const { ours } = await documentsOf(setup);
    expect(Object.keys(ours.components.schemas.Site.properties)).toEqual(['meta', 'note', 'to_city', 'shape']);
    expect(ours.paths['/sites'].get.parameters.map(({ name }) => name)).toEqual(['page_size']);
    expect(danglingIn(ours)).toEqual([]);
  });
});

describe('under the drop-ins', () => {
  const server = serve('express', {
    controllers,
    providers: [
      { provide: APP_PIPE, useValue: new ValidationPipe({ transform: true, whitelist: true }) },
      { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor },
    ],
  });

  it('a body comes back, without what is ignored', async () => {
    expect((await server.post('/sites', GOOD.replace('{', '{"to_code":"input",'))).json).toEqual(JSON.parse(GOOD));
  });

  it('each failed constraint is named', async () => {
    const { status, json } = await server.post('/sites', BAD);
    expect([status, json.message]).toEqual([400, ['id', 'city', 'r'].map((name) => expect.stringContaining(name))]);
  });

  it('an inlined class is read from a query', async () => {
    expect((await server.get('/sites?page_size=5')).json).toEqual({ paging: { size: 5 } });
  });
});
