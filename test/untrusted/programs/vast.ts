// Reads collections that are within the default limits and beyond what V8 can hold, and prints the errors.
import { Serializer } from 'keywise';

function errorOf(read: (serializer: Serializer) => unknown): string {
  try {
    read(new Serializer());
    return 'none';
  } catch (error) {
    return String(error);
  }
}

const members = () => `{${Array.from({ length: 8_000_001 }, (_, index) => `"${index}":0`).join(',')}}`;
console.log(errorOf((serializer) => serializer.fromJson(`[${'0,'.repeat(120_000_000)}0]`)));
console.log(errorOf((serializer) => serializer.fromJson(members())));
