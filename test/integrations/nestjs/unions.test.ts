import { Controller, Get, Query } from '@nestjs/common';
import { JsonIgnore, JsonType, t } from 'keywise';
import { JsonResponse, KeywiseModule } from 'keywise/nestjs';
import { serve } from './support/server';

class Search {
  @JsonType(t.union(t.int32, t.literal('all'))) limit: number | 'all' = 10;
  @JsonType(t.oneOrMany(t.literal(1, 2))) floors: (1 | 2)[] = [];
  @JsonType(t.byMember('by', { id: t.int32, name: String })) value?: number | string;
  @JsonType(String) by = 'name';
}

class Member {
  @JsonType(String) name = '';
  @JsonIgnore() password = '';
}

class Guest {
  @JsonType(Number) visits = 0;
}

@Controller()
class PeopleController {
  @Get('search')
  search(@Query() search: Search) {
    return { ...search };
  }

  @Get('people')
  @JsonResponse([t.union(Guest, Member)])
  people() {
    return [{ name: 'a', password: 'secret', row: 1 }, { visits: 2 }];
  }
}

describe('unions in NestJS', () => {
  const server = serve('express', { imports: [KeywiseModule.forRoot()], controllers: [PeopleController] });

  it.each([
    ['limit=5&floors=1&value=7&by=id', { limit: 5, floors: [1], value: 7, by: 'id' }],
    ['limit=all&floors=1&floors=2&value=7', { limit: 'all', floors: [1, 2], value: '7', by: 'name' }],
  ])('are read from the query %s', async (query, search) => {
    expect(JSON.parse((await server.get(`/search?${query}`)).text)).toEqual(search);
  });

  it('tell a client why each alternative failed, and name no option', async () => {
    const { status, text } = await server.get('/search?limit=some');
    expect(status).toBe(400);
    expect(text).toMatch(/fits no alternative.*Expected a number.*found/);
    expect(text).not.toContain('coerce');
  });

  it('write rows through their classes', async () => {
    expect((await server.get('/people')).text).toBe('[{"name":"a"},{"visits":2}]');
  });
});
