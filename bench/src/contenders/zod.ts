import { z } from 'zod';
import { eachWorkload, glued } from '../glue';

const [number, string] = [z.number(), z.string()];
const text = string.nullable();
const numbers = z.array(number);
const names = z.record(string, string);

const order = z.object({
  id: number,
  customer: string,
  email: string,
  placedAt: string,
  status: z.literal([0, 1, 2]),
  gift: z.boolean(),
  note: string,
  lines: z.array(z.object({ sku: string, quantity: number, price: number })),
  totals: z.object({ Web: number, Store: number, Phone: number }).partial(),
});

const event = z.object({
  description: text,
  id: number,
  logo: text,
  name: string,
  subTopicIds: numbers,
  subjectCode: text,
  subtitle: text,
  topicIds: numbers,
});

const performance = z.object({
  eventId: number,
  id: number,
  logo: text,
  name: text,
  prices: z.array(z.object({ amount: number, audienceSubCategoryId: number, seatCategoryId: number })),
  seatCategories: z.array(
    z.object({ areas: z.array(z.object({ areaId: number, blockIds: numbers })), seatCategoryId: number }),
  ),
  seatMapImage: text,
  start: number,
  venueCode: string,
});

export const SCHEMAS = {
  orders: z.array(order),
  order,
  integers: z.record(string, number),
  uuids: z.record(string, z.object({ owner: string, balance: number, active: z.boolean() })),
  complex: z.record(string, number),
  catalog: z.object({
    areaNames: names,
    audienceSubCategoryNames: names,
    blockNames: names,
    events: z.record(string, event),
    performances: z.array(performance),
    seatCategoryNames: names,
    subTopicNames: names,
    subjectNames: names,
    topicNames: names,
    topicSubTopics: z.record(string, numbers),
    venueNames: names,
  }),
};

export const zod = glued(
  'zod',
  eachWorkload((workload) => {
    const schema: z.ZodType = SCHEMAS[workload];
    return {
      stringify: (data: unknown) => JSON.stringify(schema.parse(data)),
      parse: (json: string) => schema.parse(JSON.parse(json)) as never,
    };
  }),
);
