import { isPlainObject } from "@kc/internal";
import { k, KdbError, toJs, typeName, type KdbValue, type Table, type Vector } from "@kc/kdb";
import type { Signature } from "@kc/ns";
import { invalidParameter, statusError } from "../errors.js";
import { toInteger } from "../json.js";
import type { Args } from "../types.js";

type Given = readonly (KdbValue | undefined)[];

/** Makes a number of each long that fits one, as JSON does, so that one schema serves every transport. It works in place. */
function withSmallLongsAsNumbers(value: unknown): unknown {
  if (typeof value !== "object") return typeof value === "bigint" ? toInteger(value) : value;
  if (value instanceof Map) return new Map(withSmallLongsAsNumbers([...value]) as [unknown, unknown][]);
  if (Array.isArray(value)) for (let i = 0; i < value.length; i++) value[i] = withSmallLongsAsNumbers(value[i]);
  else if (isPlainObject(value)) for (const key in value) value[key] = withSmallLongsAsNumbers(value[key]);
  return value;
}

/** The arguments as plain JavaScript, in which one that is left out or is `::` is `undefined`. */
export function toPlainArguments(args: Given, maxItems: number): unknown[] {
  let plain;
  try {
    plain = withSmallLongsAsNumbers(toJs(k.list(args), { maxItems })) as unknown[];
  } catch (error) {
    if (!(error instanceof KdbError)) throw error;
    if (error.code !== "LimitExceededException") throw statusError(400, error.message);
    throw statusError(413, `The arguments hold more than ${maxItems} values, counting each row and each cell`);
  }
  return args.map((arg, i) => {
    if (plain[i] !== null) return plain[i];
    if (!arg || arg.kind === "function") return undefined;
    // q's text of one space is also its null char.
    return typeName(arg.type) === "char" ? " " : null;
  });
}

/** The names that positions stand for, in order, and the one that collects the remaining arguments. */
export interface Positions {
  names: readonly string[];
  rest: string | undefined;
  takesDictionary: boolean;
}

export function positionsOf(signature: Signature, described: readonly string[], isFilled: (name: string) => boolean) {
  const { parameters, destructured } = signature;
  const rest = parameters.at(-1)?.rest ? parameters.at(-1) : undefined;
  const named = parameters.filter((parameter) => parameter !== rest).map(({ name }) => name);
  const names = [...new Set([...named, ...(rest && destructured ? described : [])])].filter((name) => !isFilled(name));
  return { names, rest: destructured ? undefined : rest?.name, takesDictionary: destructured } satisfies Positions;
}

const isNamed = ({ takesDictionary }: Positions, plain: readonly unknown[]) =>
  takesDictionary && plain.length === 1 && isPlainObject(plain[0]);

/** Gives each of `values` the name of its position. `plain` decides which of them count as given. */
export function nameArguments(positions: Positions, plain: readonly unknown[], values = plain): Args {
  const { names, rest } = positions;
  if (isNamed(positions, plain)) return values[0] as Args;
  const given = Object.fromEntries(names.flatMap((name, i) => (plain[i] === undefined ? [] : [[name, values[i]]])));
  const count = plain.findLastIndex((arg) => arg !== undefined) + 1;
  if (count <= names.length) return given;
  if (rest !== undefined) return { ...given, [rest]: values.slice(names.length, count) };
  // q cannot call with nothing, so its users pass a null, as in f[`].
  if (count === 1 && plain[0] === null) return {};
  throw invalidParameter([{ name: "", message: `Too many arguments: got ${count}, for [${names.join(";")}]` }]);
}

/** The items of a list, or the rows of a table as dictionaries. */
const itemsOf = (items: Vector | Table) => (items.kind === "table" ? k.table({ items }).column(0) : items);

/** The arguments under the names that `nameArguments` gives, as the @kc/kdb values that they came as. */
export function nameKdbValues(positions: Positions, plain: readonly unknown[], args: Given): Args {
  const [first] = args;
  if (!isNamed(positions, plain) || first?.kind !== "dictionary") return nameArguments(positions, plain, args);
  const values = itemsOf(first.values);
  const names = toJs(first.keys) as (string | null)[];
  // q finds the first of repeated keys.
  return Object.fromEntries(Array.from(names, (name, i) => [name ?? "", values.at(i)] as const).reverse());
}

const repeats = (keys: readonly unknown[]) => new Set(keys).size < keys.length;

/** Whether a value repeats a key or a column. Its plain form shows only the first, so a rule could not judge the rest. */
export function hidesValues(value: KdbValue | undefined): boolean {
  if (value?.kind === "table") return hidesValues(value.flip);
  if (value?.kind !== "dictionary")
    return value?.type === 0 && (value as Vector & { type: 0 }).values.some(hidesValues);
  const { keys, values } = value;
  const names =
    keys.kind === "vector"
      ? Array.from({ length: keys.length }, (_, i) => withSmallLongsAsNumbers(toJs(keys.at(i))))
      : [keys, values].flatMap((half) => (half.kind === "table" ? half.columns : []));
  return repeats(names) || hidesValues(keys) || hidesValues(values);
}
