import { Injectable, NotFoundException } from '@nestjs/common';
import { Channel, Product, type NewProduct, type ProductFilter } from './product';

@Injectable()
export class ProductsService {
  private readonly products = new Map<bigint, Product>();
  /** Beyond what a double can hold. */
  private lastId = 2n ** 53n;

  constructor() {
    const tea = this.add({
      displayName: 'Green tea',
      prices: new Map([[Channel.Web, { netAmount: 450 }]]),
      stock: new Map([
        [12, 40],
        [3, 5],
      ]),
    });
    tea.supplierNote = 'Ask for a discount in spring.';
  }

  add(details: NewProduct): Product {
    const product = Object.assign(new Product(), details, { productId: ++this.lastId });
    this.products.set(product.productId, product);
    return product;
  }

  get(id: bigint): Product {
    const product = this.products.get(id);
    if (product === undefined) throw new NotFoundException(`There is no product ${id}.`);
    return product;
  }

  find({ channel, inStock }: ProductFilter): Product[] {
    return [...this.products.values()]
      .filter(({ prices }) => channel === undefined || prices.has(channel))
      .filter(({ stock }) => inStock === undefined || inStock === [...stock.values()].some((units) => units > 0));
  }
}
