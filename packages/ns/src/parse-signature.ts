import { parseExpressionAt, type Expression, type ObjectPattern, type Options, type Pattern } from "acorn";
import type { DefaultType, Parameter, Signature } from "./types.js";

// The source is cut out of its surroundings, so whatever they would have allowed is allowed.
const OPTIONS: Options = {
  ecmaVersion: "latest",
  allowSuperOutsideMethod: true,
  allowImportExportEverywhere: true,
  checkPrivateFields: false,
};

/** q's names for the parameters of a function that has none. */
export function positionalName(index: number): string {
  return "xyz"[index] ?? `x${index}`;
}

function tryParse(expression: string): Expression | undefined {
  try {
    // `new.target` in an arrow needs a function around it.
    const outer = parseExpressionAt(`function(){(${expression})}`, 0, OPTIONS);
    const statement = outer.type === "FunctionExpression" ? outer.body.body[0] : undefined;
    return statement?.type === "ExpressionStatement" ? statement.expression : undefined;
  } catch {
    return undefined;
  }
}

/** A method is an expression only inside an object. A private one parses there once it has lost its `#`. */
function parseMethod(source: string): Expression | undefined {
  const object = tryParse(`{${source.replace(/^([\w\s*]*)#/, "$1")}}`);
  const property = object?.type === "ObjectExpression" ? object.properties[0] : undefined;
  return property?.type === "Property" ? property.value : undefined;
}

export interface ParsedParameter extends Parameter {
  readonly defaultType?: DefaultType | undefined;
}

export interface ParsedSignature extends Signature {
  readonly parameters: readonly ParsedParameter[];
}

const NAMED_TYPES: Record<string, DefaultType> = { undefined: "undefined", Infinity: "number", NaN: "number" };

function typeOf(node: Expression): DefaultType {
  switch (node.type) {
    case "Literal":
      return node.regex ? "unknown" : node.value === null ? "null" : (typeof node.value as DefaultType);
    case "TemplateLiteral":
      return "string";
    case "Identifier":
      return Object.hasOwn(NAMED_TYPES, node.name) ? NAMED_TYPES[node.name]! : "unknown";
    case "ObjectExpression":
      return "object";
    case "ArrayExpression": {
      const types = new Set(node.elements.map((item) => item && item.type !== "SpreadElement" && typeOf(item)));
      const only = (["number", "bigint", "boolean", "string"] as const).find((type) => types.has(type));
      return only && types.size === 1 ? `${only}[]` : "array";
    }
    case "UnaryExpression":
      // Minifiers write `!1` for false, and `void 0` for undefined.
      if (node.operator === "!") return "boolean";
      if (node.operator === "void") return "undefined";
      return node.operator === "-" ? arithmeticOf(node.argument, node.argument) : "unknown";
    case "BinaryExpression":
      return /^([-+*/%]|\*\*)$/.test(node.operator) ? arithmeticOf(node.left as Expression, node.right) : "unknown";
    default:
      return "unknown";
  }
}

function arithmeticOf(left: Expression, right: Expression): DefaultType {
  const type = typeOf(left);
  return (type === "number" || type === "bigint") && (right === left || typeOf(right) === type) ? type : "unknown";
}

const defaultTypeOf = (pattern: Pattern) => (pattern.type === "AssignmentPattern" ? typeOf(pattern.right) : undefined);

function keysOf(pattern: ObjectPattern): ParsedParameter[] {
  return pattern.properties.flatMap((property, index): ParsedParameter[] => {
    if (property.type === "RestElement") return [toParameter(property, index)];
    const { key, computed, value } = property;
    const name = key.type === "Literal" ? String(key.value) : key.type === "Identifier" && !computed && key.name;
    return name === false ? [] : [{ ...toParameter(value, index), name }];
  });
}

function withoutDefault(pattern: Pattern): Pattern {
  return pattern.type === "AssignmentPattern" ? pattern.left : pattern;
}

function toParameter(pattern: Pattern, index: number): ParsedParameter {
  const rest = pattern.type === "RestElement";
  const target = rest ? pattern.argument : withoutDefault(pattern);
  const name = target.type === "Identifier" ? target.name : positionalName(index);
  return { name, optional: rest || pattern.type === "AssignmentPattern", rest, defaultType: defaultTypeOf(pattern) };
}

function fromPatterns(patterns: Pattern[]): ParsedSignature {
  const only = patterns.length === 1 ? withoutDefault(patterns[0]!) : undefined;
  return only?.type === "ObjectPattern"
    ? { parameters: keysOf(only), destructured: true }
    : { parameters: patterns.map(toParameter), destructured: false };
}

export interface ParsedFunction {
  /** Missing for a class that has no constructor of its own. */
  signature: ParsedSignature | undefined;
  isClass: boolean;
}

/** Reads what `Function.prototype.toString` gives. `undefined` for native and bound functions, which show no source. */
export function parseSignature(source: string): ParsedFunction | undefined {
  const node = tryParse(source) ?? parseMethod(source);
  if (node?.type === "FunctionExpression" || node?.type === "ArrowFunctionExpression") {
    return { signature: fromPatterns(node.params), isClass: false };
  }
  if (node?.type !== "ClassExpression") return undefined;
  for (const member of node.body.body) {
    if (member.type === "MethodDefinition" && member.kind === "constructor") {
      return { signature: fromPatterns(member.value.params), isClass: true };
    }
  }
  return { signature: undefined, isClass: true };
}
