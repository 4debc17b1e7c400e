// The documents as plain data, for the libraries that work from types.

export interface LineData {
  sku: string;
  quantity: number;
  price: number;
}

export interface OrderData {
  id: number;
  customer: string;
  email: string;
  placedAt: string;
  status: 0 | 1 | 2;
  gift: boolean;
  note: string;
  lines: LineData[];
  totals: { Web?: number; Store?: number; Phone?: number };
}

export interface AccountData {
  owner: string;
  balance: number;
  active: boolean;
}

export interface EventData {
  description: string | null;
  id: number;
  logo: string | null;
  name: string;
  subTopicIds: number[];
  subjectCode: string | null;
  subtitle: string | null;
  topicIds: number[];
}

export interface PerformanceData {
  eventId: number;
  id: number;
  logo: string | null;
  name: string | null;
  prices: { amount: number; audienceSubCategoryId: number; seatCategoryId: number }[];
  seatCategories: { areas: { areaId: number; blockIds: number[] }[]; seatCategoryId: number }[];
  seatMapImage: string | null;
  start: number;
  venueCode: string;
}

export interface CatalogData {
  areaNames: Record<string, string>;
  audienceSubCategoryNames: Record<string, string>;
  blockNames: Record<string, string>;
  events: Record<string, EventData>;
  performances: PerformanceData[];
  seatCategoryNames: Record<string, string>;
  subTopicNames: Record<string, string>;
  subjectNames: Record<string, string>;
  topicNames: Record<string, string>;
  topicSubTopics: Record<string, number[]>;
  venueNames: Record<string, string>;
}

export interface Data {
  orders: OrderData[];
  order: OrderData;
  integers: Record<string, number>;
  uuids: Record<string, AccountData>;
  complex: Record<string, number>;
  catalog: CatalogData;
}
