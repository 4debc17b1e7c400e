import { Body, Controller, Get, Param, Patch, Post, Put, Query } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { t } from 'keywise';
import { JsonBody, JsonResponse } from 'keywise/nestjs';
import { Channel, NewProduct, Price, Product, ProductChanges, ProductFilter } from './product';
import { ProductsService } from './products.service';

@Controller('products')
export class ProductsController {
  constructor(private readonly products: ProductsService) {}

  @Get()
  @ApiOperation({ summary: 'List products' })
  @JsonResponse([Product])
  list(@Query() filter: ProductFilter): Product[] {
    return this.products.find(filter);
  }

  @Get(':id')
  @ApiOperation({ summary: 'Get one product' })
  get(@Param('id') id: bigint): Product {
    return this.products.get(id);
  }

  @Post()
  @ApiOperation({ summary: 'Add a product' })
  add(@Body() details: NewProduct): Product {
    return this.products.add(details);
  }

  @Patch(':id')
  @ApiOperation({ summary: 'Change the members that are given' })
  change(@Param('id') id: bigint, @Body() { displayName, prices, stock }: ProductChanges): Product {
    const product = this.products.get(id);
    product.displayName = displayName ?? product.displayName;
    product.prices = prices ?? product.prices;
    product.stock = stock ?? product.stock;
    return product;
  }

  @Put(':id/prices')
  @ApiOperation({ summary: 'Replace the prices' })
  setPrices(@Param('id') id: bigint, @JsonBody(t.map(Channel, Price)) prices: Map<Channel, Price>): Product {
    return Object.assign(this.products.get(id), { prices });
  }
}
