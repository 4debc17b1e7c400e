import { createApp } from '../../../examples/nestjs/app';
import { refusedAt, Server } from './support/server';

const TEA = '/products/9007199254740993';

describe('the example application', () => {
  const server = new Server();
  const send = (method: string, path: string, body: string) =>
    server.get(path, { method, body, headers: { 'content-type': 'application/json' } });

  beforeEach(async () => {
    server.app = await createApp({ logger: false, abortOnError: false, forceCloseConnections: true });
    await server.app.listen(0, '127.0.0.1');
    server.url = await server.app.getUrl();
  });

  afterEach(() => server.app.close());

  it('serves a product with its keys in order, its whole id and no note', async () => {
    expect((await server.get(TEA)).text).toBe(
      '{"display_name":"Green tea","prices":{"Web":{"net_amount":450}},"stock":{"12":40,"3":5},"product_id":9007199254740993}',
    );
  });

  it('adds, changes and filters products', async () => {
    await server.post('/products', '{"display_name":"Mug","prices":{"Shop":{"net_amount":900}}}');
    const names = async (query) => (await server.get(`/products?${query}`)).json.map((found) => found.display_name);
    expect(await names('channel=Shop')).toEqual(['Mug']);
    expect(await names('in_stock=true')).toEqual(['Green tea']);
    expect((await send('PATCH', TEA, '{"display_name":"Sencha"}')).json).toMatchObject({ stock: { 12: 40 } });
    await send('PUT', `${TEA}/prices`, '{"Wholesale":{"net_amount":300}}');
    expect(await names('channel=Wholesale')).toEqual(['Sencha']);
  });

  it('says where a request is wrong', async () => {
    const body = '{"display_name":"","prices":{"Web":{"net_amount":0}},"stock":{"7":-1}}';
    expect(refusedAt(await server.post('/products', body))).toEqual([
      '$.display_name',
      '$.prices.Web.net_amount',
      '$.stock["7"]',
    ]);
    expect(refusedAt(await server.post('/products', '{"display_name":"Mug","stock":null}'))).toEqual(['$.stock']);
  });

  it('serves Swagger UI and its document', async () => {
    expect((await server.get('/docs')).text).toContain('swagger-ui');
    const { schemas } = (await server.get('/docs-json')).json.components;
    expect(Object.keys(schemas.Product.properties)).toEqual(['display_name', 'prices', 'stock', 'product_id']);
    expect(schemas.ProductChanges.properties.prices.description).toBe('The price in each channel that sells it');
    expect(schemas.ProductChanges.required).toBeUndefined();
  });
});
