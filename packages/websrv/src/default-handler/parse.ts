import { statusError } from "../errors.js";
import { MAX_DEPTH, toInteger } from "../json.js";

export type Expression =
  | { kind: "literal"; value: unknown }
  | { kind: "variable"; reference: string }
  | { kind: "list"; items: Expression[] }
  | { kind: "index"; target: Expression; index: Expression }
  | { kind: "negate"; operand: Expression }
  | { kind: "binary"; operator: string; left: Expression; right: Expression };

const MAX_LENGTH = 1_000;

const TOKEN_PATTERN =
  /\d+(?:\.\d+)?(?:e[+-]?\d+)?|\.?[a-z_$][\w$]*(?:\.[a-z_$][\w$]*)*|"(?:[^"\\]|\\.)*"|'[^']*'|`[\w.]*|[=!]==?|[<>]=?|\S/gi;

/** Loosest first. */
const PRECEDENCE = [/^([=!]==?|[<>]=?)$/, /^[+-]$/, /^[*/]$/];

const CONSTANTS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

const literal = (value: unknown): Expression => ({ kind: "literal", value });

function unexpected(token: string | undefined): Error {
  if (token === undefined) return statusError(400, "The expression ends too soon");
  if (token === "(") return statusError(400, "An expression cannot call a function");
  if (token === "=" || token === ":") return statusError(400, "An expression cannot assign. To compare, write ==");
  return statusError(400, `The expression has ${token} where it cannot be`);
}

function parseString(token: string): unknown {
  try {
    return JSON.parse(token);
  } catch {
    throw statusError(400, `The string ${token} is malformed`);
  }
}

export function parseExpression(source: string): Expression {
  if (source.length > MAX_LENGTH)
    throw statusError(400, `The expression is over the limit of ${MAX_LENGTH} characters`);
  const tokens: string[] = source.match(TOKEN_PATTERN) ?? [];
  let depth = 0;

  const accept = (token: string) => tokens[0] === token && Boolean(tokens.shift());

  function closedBy<Parsed>(closer: string, parsed: Parsed): Parsed {
    if (!accept(closer)) throw unexpected(tokens[0]);
    return parsed;
  }

  function binary(level = 0): Expression {
    const operators = PRECEDENCE[level];
    if (!operators) return unary();
    let left = binary(level + 1);
    while (operators.test(tokens[0] ?? "")) {
      left = { kind: "binary", operator: tokens.shift()!, left, right: binary(level + 1) };
    }
    return left;
  }

  function unary(): Expression {
    if (++depth > MAX_DEPTH) throw statusError(400, `The expression nests more than ${MAX_DEPTH} deep`);
    const parsed: Expression = accept("-") ? { kind: "negate", operand: unary() } : indexed(primary());
    depth--;
    return parsed;
  }

  function indexed(target: Expression): Expression {
    if (accept("[")) return indexed({ kind: "index", target, index: closedBy("]", binary()) });
    if (!/^\.[^.]/.test(tokens[0] ?? "")) return target;
    const names = tokens.shift()!.split(".").slice(1);
    return indexed(names.reduce((inner, name) => ({ kind: "index", target: inner, index: literal(name) }), target));
  }

  function list(): Expression {
    const items = tokens[0] === "]" ? [] : [binary()];
    while (accept(",")) items.push(binary());
    return { kind: "list", items };
  }

  function primary(): Expression {
    if (accept("(")) return closedBy(")", binary());
    if (accept("[")) return closedBy("]", list());
    const token = tokens.shift();
    if (token === undefined) throw unexpected(token);
    if (CONSTANTS.has(token)) return literal(CONSTANTS.get(token));
    if (/^\d/.test(token)) return literal(/^\d+$/.test(token) ? toInteger(BigInt(token)) : Number(token));
    if (token.startsWith('"')) return literal(parseString(token));
    if (token.startsWith("`")) return literal(token.slice(1));
    if (/^'.*'$/s.test(token)) return literal(token.slice(1, -1));
    if (/^\.?[a-z_$]/i.test(token)) return { kind: "variable", reference: token.replace(/^\.?/, ".") };
    throw unexpected(token);
  }

  const expression = binary();
  if (tokens.length > 0) throw unexpected(tokens[0]);
  return expression;
}
