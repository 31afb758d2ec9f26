export { KdbError, type KdbErrorCode } from "./errors.js";
export type { Limits } from "./limits.js";
export { csvPieces, streamCsv, toCsv, type CsvOptions } from "./output/to-csv.js";
export { toJs, type ToJsOptions } from "./output/to-js.js";
export { jsonPieces, streamJson, toJson, type StreamJsonOptions } from "./output/to-json.js";
export { Timespan, Timestamp } from "./time/nanos.js";
export { concat } from "./values/concat.js";
export { k, type AtomInput, type ColumnType } from "./values/k.js";
export { isKdbValue } from "./values/model.js";
export type {
  Atom,
  Dictionary,
  Enumeration,
  KdbFunction,
  KdbValue,
  List,
  SymbolVector,
  Table,
  Vector,
  VectorOf,
} from "./values/model.js";
export { typeName, type Attribute, type Raw, type SimpleTypeName, type TypeName } from "./values/types.js";
export { decode, encode, type DecodeOptions, type EncodeOptions, type MessageType } from "./wire/message.js";
export { streamMessage } from "./wire/stream-message.js";
