// The little of Babel's API that is used here. jiti bundles Babel without its types.

export interface Node {
  type: string;
  name?: string;
  loc?: unknown;
  source?: unknown;
  meta?: Node;
  id?: Node | null;
  decorators?: (Node & { expression: Node })[] | null;
}

export interface MemberNode extends Node {
  key: Node;
  kind?: "constructor" | "method" | "get" | "set";
  value?: Node | null;
  computed?: boolean;
  static?: boolean;
  abstract?: boolean;
  params?: Node[];
}

export interface ClassNode extends Node {
  superClass?: Node | null;
  body: { body: MemberNode[] };
}

export interface Path<Of = Node> {
  node: Of;
  parentPath: Path;
  scope: { generateUid(name: string): string; crawl(): void };
  replaceWith(node: Node): void;
  replaceWithMultiple(nodes: Node[]): void;
  traverse<Visited = Node>(visitor: Record<string, (path: Path<Visited>) => void>): void;
}

type Builder =
  | "arrayExpression"
  | "arrowFunctionExpression"
  | "assignmentExpression"
  | "binaryExpression"
  | "blockStatement"
  | "callExpression"
  | "classMethod"
  | "classPrivateMethod"
  | "classPrivateProperty"
  | "cloneNode"
  | "exportDefaultDeclaration"
  | "expressionStatement"
  | "identifier"
  | "memberExpression"
  | "privateName"
  | "returnStatement"
  | "sequenceExpression"
  | "staticBlock"
  | "thisExpression"
  | "valueToNode"
  | "variableDeclaration"
  | "variableDeclarator";

export type Types = Record<Builder, (...parts: unknown[]) => MemberNode> & {
  VISITOR_KEYS: Record<string, string[] | undefined>;
};
