// What a package that works on columns needs. Unlike `k`, these constructors trust their caller and check no item.
export { readable } from "./text.js";
export { EPOCH_MS, formatDate, MS_PER_DAY, NANOS_PER_DAY, NANOS_PER_MS } from "./time/format.js";
export {
  columnsOf,
  indexedSymbols,
  isGenericNull,
  lazyVector,
  list,
  namesOf,
  tableOf,
  vector,
} from "./values/model.js";
export { enumerationsIn } from "./values/enumerations.js";
export type { Indexed } from "./values/model.js";
export { charsToText } from "./text.js";
export { bytesPerItem, sizeOf } from "./values/size.js";
export { ANYMAP, DICTIONARY, ENUMERATION, LIST, simpleType, TABLE, Type } from "./values/types.js";
export { MAX_INT, MAX_LONG, NULL_GUID, NULL_INT, NULL_LONG } from "./values/types.js";
export type { NumericArray, SimpleType } from "./values/types.js";
