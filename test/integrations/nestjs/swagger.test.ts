import { Body, Controller, Get, Param, Post, Query, VersioningType } from '@nestjs/common';
import {
  ApiBody,
  ApiExtraModels,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  ApiPropertyOptional,
  ApiSchema,
  DocumentBuilder,
  getSchemaPath,
  SwaggerModule,
} from '@nestjs/swagger';
import Ajv2020 from 'ajv/dist/2020.js';
import { DictionaryKeys, DictionaryValues, JsonIgnore, JsonProperty, JsonType, t } from 'keywise';
import { JsonBody, JsonResponse, KeywiseModule, withSchemas } from 'keywise/nestjs';
import { Channel, SNAKE } from './support/models';
import { serve } from './support/server';

class Price {
  @ApiProperty({ description: 'In cents', example: 250, minimum: 0 }) netAmount: number = 0;
}

class Maker {
  @ApiProperty() legalName: string = '';
}

@ApiSchema({ name: 'Article', description: 'Something for sale' })
class Product {
  @ApiProperty() @JsonProperty({ access: 'readOnly' }) productId: number = 1;
  @ApiProperty({ description: 'As printed', example: 'Tea' }) displayName: string = 'Tea';
  @ApiPropertyOptional({ nullable: true, enum: ['new', 'used'], type: String }) @JsonType(String) state?: string;
  @ApiProperty({ description: 'By channel' })
  @DictionaryKeys(Channel)
  @DictionaryValues(Price)
  prices: Map<Channel, Price> = new Map([[Channel.Web, new Price()]]);
  @ApiProperty({ description: 'Who makes it' }) maker: Maker = new Maker();
  @ApiProperty({ type: [Maker] }) resellers: Maker[] = [];
  @ApiProperty() @JsonIgnore() costPrice: number = 3;
  @JsonProperty({ groups: ['staff'] }) shelf: string = 'A1';
}

class Search {
  @ApiPropertyOptional({ description: 'At most', example: 5 }) pageSize?: number;
  @JsonType([t.int32]) makerIds?: number[];
  @ApiProperty() @JsonIgnore() internal: boolean = false;
}

class Address {
  @ApiProperty() shopId: number = 0;
}

class Problem {
  @ApiProperty() errorCode: string = '';
}

/** As Swagger's compiler plugin leaves a class. */
class Spare {
  partNumber = '';

  static _OPENAPI_METADATA_FACTORY() {
    return { partNumber: { required: true, type: () => String, description: 'From a comment' } };
  }
}

@Controller('products')
@ApiExtraModels(Spare)
class ProductsController {
  @Post() @ApiOperation({ summary: 'Add one' }) @JsonResponse(Product) create(@Body() product: Product) {
    return product;
  }

  @Post('prices')
  @ApiBody({ description: 'New prices', examples: { one: { value: { Web: { net_amount: 1 } } } } })
  prices(@JsonBody(t.map(Channel, Price)) _: Map<Channel, Price>) {}

  @Post('batch') batch(@JsonBody([Product]) _: Product[]) {}

  @Get()
  @ApiOkResponse({ description: 'The matches', type: [Product] })
  @ApiNotFoundResponse({ type: Problem })
  search(@Query() _: Search) {}

  @Get('staff/:shop_id')
  @ApiOkResponse({ description: 'For staff' })
  @JsonResponse(Product, { groups: ['staff'] })
  staff(@Param() _: Address) {
    return new Product();
  }

  @Get('wrapped')
  @ApiOkResponse({ schema: { properties: { data: { $ref: getSchemaPath(Product) } } } })
  @JsonResponse(Product)
  wrapped() {}
}

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const schemaIn = (part) => part.content['application/json'].schema;

describe('withSchemas', () => {
  const server = serve('express', {
    imports: [KeywiseModule.forRoot(SNAKE)],
    controllers: [ProductsController],
    prepare: (app) => app.setGlobalPrefix('api').enableVersioning({ type: VersioningType.URI, defaultVersion: '1' }),
  });

  function create(openapi = '3.0.0', options = {}) {
    return SwaggerModule.createDocument(server.app, { ...new DocumentBuilder().build(), openapi }, options);
  }

  function describeApi(openapi?: string, options?: object) {
    const document = JSON.parse(JSON.stringify(withSchemas(server.app, create(openapi, options))));
    return {
      document,
      schemas: document.components.schemas,
      at: (path = '') => document.paths[`/api/v1/products${path}`],
    };
  }

  it("uses wire names, and keeps the user's descriptions, examples and constraints", () => {
    const { schemas, at } = describeApi();
    expect(at().post.summary).toBe('Add one');
    expect(schemas.Article).toEqual({
      type: 'object',
      description: 'Something for sale',
      properties: {
        product_id: { type: 'number' },
        display_name: { type: 'string', description: 'As printed', example: 'Tea' },
        state: { type: 'string', nullable: true, enum: ['new', 'used'] },
        prices: expect.objectContaining({ description: 'By channel', additionalProperties: ref('Price') }),
        maker: { allOf: [ref('Maker')], description: 'Who makes it' },
        resellers: { type: 'array', items: ref('Maker') },
      },
      required: ['product_id', 'display_name', 'prices', 'maker', 'resellers'],
    });
  });

  it('keeps the notes on a class that only a dictionary leads to', () => {
    expect(describeApi().schemas.Price.properties).toEqual({
      net_amount: { type: 'number', description: 'In cents', example: 250, minimum: 0 },
    });
  });

  it('gives input, output and groups their own schemas', () => {
    const { schemas, at } = describeApi();
    expect(schemaIn(at().post.requestBody)).toEqual(ref('ArticleInput'));
    expect(schemaIn(at().post.responses[201])).toEqual(ref('Article'));
    expect(at('/staff/{shop_id}').get.responses[200].description).toBe('For staff');
    expect(schemaIn(at('/staff/{shop_id}').get.responses[200])).toEqual(ref('ArticleStaff'));
    expect(schemas.ArticleInput.properties).not.toHaveProperty('product_id');
    expect(schemas.ArticleStaff.properties).toHaveProperty('shelf');
  });

  it('describes the type of @JsonBody', () => {
    const { at } = describeApi();
    const { requestBody } = at('/prices').post;
    expect(requestBody.description).toBe('New prices');
    expect(requestBody.content['application/json']).toMatchObject({
      examples: { one: {} },
      schema: { additionalProperties: ref('Price'), 'x-propertyNames': expect.anything() },
    });
    expect(schemaIn(at('/batch').post.requestBody)).toEqual({ type: 'array', items: ref('ArticleInput') });
  });

  it('lists the members of query and route classes as parameters', () => {
    const { at } = describeApi();
    expect(at().get.parameters).toEqual([
      {
        name: 'page_size',
        in: 'query',
        required: false,
        description: 'At most',
        schema: { type: 'number', example: 5 },
      },
      {
        name: 'maker_ids',
        in: 'query',
        required: false,
        schema: { type: 'array', items: expect.objectContaining({ type: 'integer' }) },
      },
    ]);
    expect(at('/staff/{shop_id}').get.parameters).toEqual([
      { name: 'shop_id', in: 'path', required: true, schema: { type: 'number' } },
    ]);
  });

  it("keeps the user's own response schemas, with our classes in them", () => {
    const { schemas, at } = describeApi();
    expect(schemaIn(at().get.responses[200])).toEqual({ type: 'array', items: ref('Article') });
    expect(schemaIn(at('/wrapped').get.responses[200])).toEqual({ properties: { data: ref('Article') } });
    expect(Object.keys(schemas.Problem.properties)).toEqual(['error_code']);
  });

  it("keeps an extra model, with what Swagger's compiler plugin says of it", () => {
    expect(describeApi().schemas.Spare.properties).toEqual({
      part_number: { type: 'string', description: 'From a comment' },
    });
  });

  it('has just the components that are used', () => {
    expect(Object.keys(describeApi().schemas).sort()).toEqual([
      'Article',
      'ArticleInput',
      'ArticleStaff',
      'Maker',
      'Price',
      'Problem',
      'Spare',
    ]);
  });

  it('finds the routes whatever their operation ids, and knows the extra models', () => {
    const { schemas, at } = describeApi('3.0.0', { operationIdFactory: () => 'same', extraModels: [Price] });
    expect(schemas).toEqual(describeApi().schemas);
    expect(schemaIn(at('/batch').post.requestBody).items).toEqual(ref('ArticleInput'));
  });

  it('leaves the given document as it was', () => {
    const document = create();
    const before = JSON.stringify(document);
    withSchemas(server.app, document);
    expect(JSON.stringify(document)).toBe(before);
  });

  it('writes OpenAPI 3.1 that accepts a real response and refuses a wrong key', async () => {
    const { components } = describeApi('3.1.0').document;
    const accepts = new Ajv2020({ strict: false }).compile({ ...ref('ArticleStaff'), components });
    const { json } = await server.get('/api/v1/products/staff/1');
    expect(accepts(json)).toBe(true);
    expect(accepts({ ...json, prices: { Post: json.prices.Web } })).toBe(false);
  });
});
