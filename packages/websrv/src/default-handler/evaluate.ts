import { types } from "node:util";
import { isKdbValue, toJs, type KdbValue } from "@kc/kdb";
import { statusError } from "../errors.js";
import { toInteger } from "../json.js";
import type { Expression } from "./parse.js";
import type { Variables } from "./variables.js";

type Numeric = number | bigint;

const MAX_TEXT_LENGTH = 1_000_000;

const refuse = (reason: string) => statusError(400, reason);
const isNumeric = (value: unknown): value is Numeric => typeof value === "number" || typeof value === "bigint";
const isInteger = (value: Numeric) => typeof value === "bigint" || Number.isSafeInteger(value);

/** Atoms and strings take part in arithmetic and comparison as their JavaScript selves. */
function simplify(value: unknown): unknown {
  if (types.isProxy(value) || !isKdbValue(value)) return value;
  return value.kind === "atom" || (value.kind === "vector" && value.type === 10) ? toJs(value) : value;
}

function kdbMember(value: KdbValue, key: string | number): unknown {
  if (value.kind === "dictionary") return member(toJs(value), key);
  if (value.kind === "table" && typeof key === "string" && value.columns.includes(key)) return value.column(key);
  if (value.kind === "atom" || value.kind === "function") return undefined;
  if (key === "length") return value.length;
  if (typeof key !== "number" || !Number.isInteger(key) || key < 0) return undefined;
  return value.kind === "table" ? toJs(value.slice(key, key + 1))[0] : value.at(key);
}

/** Reads a value's own data, so that no prototype is reached and no getter or proxy trap is run. */
function member(value: unknown, key: string | number): unknown {
  if (typeof value === "function" || types.isProxy(value)) throw refuse("A function or a proxy cannot be indexed");
  if (isKdbValue(value)) return kdbMember(value, key);
  if (types.isMap(value)) return Map.prototype.get.call(value, key) as unknown;
  const property = Object.getOwnPropertyDescriptor(Object(value), key);
  if (property && !("value" in property)) throw refuse(`${key} is a getter, and getters are not run`);
  return property?.enumerable || key === "length" ? (property?.value as unknown) : undefined;
}

function index(value: unknown, key: unknown): unknown {
  if (typeof key !== "string" && !isNumeric(key)) throw refuse("An index must be a number or a string");
  const item = member(value, typeof key === "string" ? key : Number(key));
  if (item === undefined) throw refuse(`There is no item ${key}`);
  return simplify(item);
}

function calculate(operator: string, left: Numeric, right: Numeric): Numeric {
  if (operator === "/") return Number(left) / Number(right);
  const isExact = isInteger(left) && isInteger(right);
  const [a, b] = [left, right].map((operand) => (isExact ? BigInt(operand) : Number(operand))) as [number, number];
  const result = operator === "+" ? a + b : operator === "-" ? a - b : a * b;
  return isExact ? toInteger(BigInt(result)) : result;
}

function apply(operator: string, left: unknown, right: unknown): unknown {
  const areNumbers = isNumeric(left) && isNumeric(right);
  if (/^[=!]/.test(operator)) {
    const areEqual = areNumbers ? left <= right && left >= right : left === right;
    return areEqual === operator.startsWith("=");
  }
  const areStrings = typeof left === "string" && typeof right === "string";
  // Anything else would be converted by its own `valueOf` or `toString`, which is a call.
  if (!areNumbers && !areStrings) throw refuse(`${operator} needs two numbers`);
  if (operator === "<") return left < right;
  if (operator === ">") return left > right;
  if (operator === "<=") return left <= right;
  if (operator === ">=") return left >= right;
  if (areNumbers) return calculate(operator, left, right);
  if (operator !== "+") throw refuse(`${operator} needs two numbers`);
  const joined = `${left}${right}`;
  if (joined.length > MAX_TEXT_LENGTH) throw refuse(`The text is over the limit of ${MAX_TEXT_LENGTH} characters`);
  return joined;
}

export function evaluate(expression: Expression, variables: Variables): unknown {
  const valueOf = (inner: Expression) => evaluate(inner, variables);
  switch (expression.kind) {
    case "literal":
      return expression.value;
    case "variable": {
      const { value, members } = variables.find(expression.reference);
      return members.reduce(index, simplify(value));
    }
    case "list":
      return expression.items.map(valueOf);
    case "index":
      return index(valueOf(expression.target), valueOf(expression.index));
    case "negate":
      return apply("-", 0, valueOf(expression.operand));
    case "binary":
      return apply(expression.operator, valueOf(expression.left), valueOf(expression.right));
  }
}
