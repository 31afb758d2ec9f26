import { parseExpressionAt, type Expression, type ObjectPattern, type Options, type Pattern } from "acorn";
import type { Parameter, Signature } from "./types.js";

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

function keysOf(pattern: ObjectPattern): Parameter[] {
  return pattern.properties.flatMap((property, index): Parameter[] => {
    if (property.type === "RestElement") return [toParameter(property, index)];
    const { key, computed, value } = property;
    const name = key.type === "Literal" ? String(key.value) : key.type === "Identifier" && !computed && key.name;
    return name === false ? [] : [{ name, optional: value.type === "AssignmentPattern", rest: false }];
  });
}

function withoutDefault(pattern: Pattern): Pattern {
  return pattern.type === "AssignmentPattern" ? pattern.left : pattern;
}

function toParameter(pattern: Pattern, index: number): Parameter {
  const rest = pattern.type === "RestElement";
  const target = rest ? pattern.argument : withoutDefault(pattern);
  const name = target.type === "Identifier" ? target.name : positionalName(index);
  return { name, optional: rest || pattern.type === "AssignmentPattern", rest };
}

function fromPatterns(patterns: Pattern[]): Signature {
  const only = patterns.length === 1 ? withoutDefault(patterns[0]!) : undefined;
  return only?.type === "ObjectPattern"
    ? { parameters: keysOf(only), destructured: true }
    : { parameters: patterns.map(toParameter), destructured: false };
}

export interface ParsedFunction {
  /** Missing for a class that has no constructor of its own. */
  signature: Signature | undefined;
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
