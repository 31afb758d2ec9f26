// Turns standard decorators and `accessor` into calls of `Decoration`. jiti itself knows only experimental decorators.
// A member's decorators go into its computed key, so they are evaluated in order and every line keeps its number.
import type { ClassNode, MemberNode, Node, Path, Types } from "./babel.js";
import type { MemberShape } from "./decoration.js";

export const DECORATION_NAME = "__Decoration";

const KINDS: Record<string, MemberShape["kind"]> = { method: "method", get: "getter", set: "setter" };
const isDecorated = (node: Node) => Boolean(node.decorators?.length);
const isAccessor = ({ type, abstract }: MemberNode) => type === "ClassAccessorProperty" && !abstract;
const isPrivate = ({ key }: Partial<MemberNode>) => key?.type === "PrivateName";

/** Rewrites one class as `((decoration, Base, Name) => (class extends Base { … }, decoration.finish()))(…)`. */
class ClassRewriter {
  readonly #t: Types;
  readonly #path: Path<ClassNode>;
  /** Experimental decorators stay where they are, for jiti. */
  readonly #isStandard: boolean;
  readonly #variable: string;
  #members = 0;

  constructor(types: Types, path: Path<ClassNode>, isStandard: boolean) {
    this.#t = types;
    this.#path = path;
    this.#isStandard = isStandard;
    this.#variable = path.scope.generateUid("decoration");
  }

  rewrite(): void {
    const t = this.#t;
    const { node, parentPath } = this.#path;
    const { id, superClass } = node;
    const members = node.body.body;
    if (!this.#isStandard) {
      node.body.body = members.flatMap((member) => (isAccessor(member) ? this.#experimentalAccessor(member) : member));
      return;
    }
    if (isDecorated(node)) members.filter((member) => member.static ?? !member.key).forEach(this.#redirectThis);
    const decorate = this.#call("decorate", t.thisExpression(), t.valueToNode(members.some(isStaticPrivate)));
    const self = id?.name ?? this.#uid("class");
    const base = this.#uid("base");
    const body = [
      this.#effect(true, t.assignmentExpression("=", t.identifier(self), decorate)),
      this.#effect(true, this.#call("start", t.identifier(self), t.valueToNode(true))),
      this.#effect(false, this.#call("start", t.thisExpression(), t.valueToNode(false))),
      ...members.flatMap((member) => this.#rewriteMember(member)),
    ];
    const name = t.valueToNode(id?.name ?? nameGivenBy(parentPath.node));
    const start = t.callExpression(t.identifier(DECORATION_NAME), [name, this.#takeDecorators(node)]);
    const inner = { ...node, type: "ClassExpression", id: null, abstract: false, body: { ...node.body, body } };
    if (superClass) inner.superClass = t.identifier(base);
    const parameters = [this.#variable, base, self].map((parameter) => t.identifier(parameter));
    const build = t.arrowFunctionExpression(parameters, t.sequenceExpression([inner, this.#call("finish")]));
    this.#replace(t.callExpression(build, superClass ? [start, superClass] : [start]));
  }

  #replace(expression: Node): void {
    const t = this.#t;
    const { node, parentPath } = this.#path;
    if (node.type === "ClassExpression" || !node.id) return this.#path.replaceWith(expression);
    const declaration = t.variableDeclaration("let", [t.variableDeclarator(t.identifier(node.id.name), expression)]);
    if (parentPath.node.type !== "ExportDefaultDeclaration") return this.#path.replaceWith(declaration);
    parentPath.replaceWithMultiple([declaration, t.exportDefaultDeclaration(t.identifier(node.id.name))]);
  }

  #rewriteMember(member: MemberNode): MemberNode[] {
    if (!isDecorated(member) && !isAccessor(member)) return [member];
    const t = this.#t;
    const isStatic = member.static === true;
    const kind = isAccessor(member) ? "accessor" : member.kind ? KINDS[member.kind]! : "field";
    const index = () => t.valueToNode(this.#members - 1);
    this.#members++;
    const shape = t.valueToNode({ kind, static: isStatic, private: isPrivate(member) } satisfies MemberShape);
    const access = isPrivate(member) ? [this.#privateAccess(member.key)] : [];
    const key = this.#call("member", shape, this.#takeDecorators(member), this.#nameOf(member), ...access);
    const forwarders = isPrivate(member) && kind !== "field" ? this.#forwarders(member, kind, index) : [];
    if (member.kind) return [{ ...member, type: "ClassMethod", key, computed: true }, ...forwarders];

    const owner = () => (isStatic ? this.#property("value") : t.thisExpression());
    const value = this.#call("initialValue", index(), owner(), ...(member.value ? [member.value] : []));
    const initialised = this.#effect(isStatic, this.#call("initialised", index(), owner()));
    if (kind === "accessor") {
      const holder = () => (isStatic ? this.#property("original") : t.thisExpression());
      const parts = this.#accessorParts(
        { ...member, value, computed: true },
        [key, this.#call("key", index())],
        holder,
      );
      return [...parts, initialised, ...forwarders];
    }
    // Babel refuses a value on a field that is declared with `!`.
    const field = { ...member, value, definite: false };
    if (!isPrivate(member)) return [{ ...field, key, computed: true }, initialised];
    // A private name cannot be computed, so a method that is deleted again carries the decorators.
    const carrier = t.classMethod("method", key, [], t.blockStatement([]), true, isStatic);
    return [carrier, field, initialised];
  }

  #experimentalAccessor(member: MemberNode): MemberNode[] {
    const holder = () => (member.static ? this.#t.cloneNode(this.#path.node.id) : null) ?? this.#t.thisExpression();
    const [getter, ...others] = this.#accessorParts(member, [member.key, this.#t.cloneNode(member.key)], holder);
    return [{ ...getter!, decorators: member.decorators }, ...others];
  }

  /** A getter, a setter, and the private field behind them. */
  #accessorParts(member: MemberNode, [getKey, setKey]: [Node, Node], holder: () => Node): MemberNode[] {
    const t = this.#t;
    const storage = this.#uid("storage");
    const slot = () => t.memberExpression(holder(), t.privateName(t.identifier(storage)));
    return [
      this.#method(member, "get", getKey, slot()),
      this.#method(member, "set", setKey, t.assignmentExpression("=", slot(), t.identifier("value"))),
      t.classPrivateProperty(t.privateName(t.identifier(storage)), member.value, null, member.static),
    ];
  }

  /** A private method cannot be replaced, so its name becomes a getter or a setter that leads to the decorated one. */
  #forwarders(member: MemberNode, kind: MemberShape["kind"], index: () => Node): MemberNode[] {
    const t = this.#t;
    const read = this.#call("read", index(), t.thisExpression());
    const write = this.#call("write", index(), t.thisExpression(), t.identifier("value"));
    return [
      ...(kind === "setter" ? [] : [this.#method(member, "get", t.cloneNode(member.key, true, true), read)]),
      ...(kind === "setter" || kind === "accessor"
        ? [this.#method(member, "set", t.cloneNode(member.key, true, true), write)]
        : []),
    ];
  }

  #method(like: MemberNode, kind: "get" | "set", key: Node, result: Node): MemberNode {
    const t = this.#t;
    const parts = [
      kind,
      key,
      kind === "set" ? [t.identifier("value")] : [],
      t.blockStatement([t.returnStatement(result)]),
    ];
    if (isPrivate({ key })) return t.classPrivateMethod(...parts, like.static);
    return t.classMethod(...parts, like.computed, like.static);
  }

  /** The functions behind `context.access`: has, get and set. */
  #privateAccess(key: Node): Node {
    const t = this.#t;
    const name = () => t.cloneNode(key, true, true);
    const slot = () => t.memberExpression(t.identifier("object"), name());
    const results = [
      t.binaryExpression("in", name(), t.identifier("object")),
      slot(),
      t.assignmentExpression("=", slot(), t.identifier("value")),
    ];
    const parameters = () => [t.identifier("object"), t.identifier("value")];
    return t.arrayExpression(results.map((result) => t.arrowFunctionExpression(parameters(), result)));
  }

  /** In a static initialiser `this` is the class as its decorators have left it. */
  readonly #redirectThis = (node: Node | null | undefined): void => {
    if (!node || /^(Function|ClassMethod|ClassPrivateMethod|ObjectMethod|ClassBody)/.test(node.type)) return;
    if (node.type === "ThisExpression") return void Object.assign(node, this.#property("value"));
    const children = node as unknown as Record<string, Node | Node[] | null>;
    const keys = (this.#t.VISITOR_KEYS[node.type] ?? []).filter((key) => key !== "decorators");
    keys.flatMap((key) => children[key]).forEach(this.#redirectThis);
  };

  /** A member that only evaluates the expression, in its turn among the fields. */
  #effect(isStatic: boolean, expression: Node): MemberNode {
    const t = this.#t;
    if (isStatic) return t.staticBlock([t.expressionStatement(expression)]);
    return t.classPrivateProperty(t.privateName(t.identifier(this.#uid("effect"))), expression);
  }

  #nameOf({ key, computed }: MemberNode): Node {
    if (isPrivate({ key })) return this.#t.valueToNode(`#${key.id!.name}`);
    return computed || key.type !== "Identifier" ? key : this.#t.valueToNode(key.name);
  }

  #takeDecorators(node: Node): Node {
    const decorators = node.decorators ?? [];
    node.decorators = null;
    return this.#t.arrayExpression(decorators.map(({ expression }) => this.#withReceiver(expression)));
  }

  /** `@registry.add` is called on `registry`, so it becomes `[registry, "add"]`. */
  #withReceiver(expression: Node): Node {
    const { object, property, computed } = expression as { object?: Node; property?: Node; computed?: boolean } & Node;
    if (expression.type !== "MemberExpression" || isPrivate({ key: property })) return expression;
    return this.#t.arrayExpression([object, computed ? property : this.#t.valueToNode(property!.name)]);
  }

  #property(name: string): Node {
    return this.#t.memberExpression(this.#t.identifier(this.#variable), this.#t.identifier(name));
  }

  #call(method: string, ...args: Node[]): Node {
    return this.#t.callExpression(this.#property(method), args);
  }

  #uid(name: string): string {
    return this.#path.scope.generateUid(name);
  }
}

function isStaticPrivate(member: MemberNode): boolean {
  return member.static === true && isPrivate(member);
}

/** A class with no name takes that of the variable or the property that it is assigned to. */
function nameGivenBy({ type, id, left, key, computed }: Node & Partial<MemberNode> & { left?: Node }): string {
  if (type === "ExportDefaultDeclaration") return "default";
  if (type === "VariableDeclarator") return id?.name ?? "";
  if (type === "AssignmentExpression" || type === "AssignmentPattern") return left?.name ?? "";
  return key && !computed ? (key.name ?? String((key as { value?: string | number }).value ?? "")) : "";
}

/** With `isStandard` false it rewrites only `accessor`. Otherwise a decorated parameter is a syntax error. */
export function decoratorPlugin(isStandard: boolean) {
  return ({ types }: { types: Types }) => ({
    manipulateOptions(_options: unknown, parser: { plugins: unknown[] }): void {
      if (isStandard) parser.plugins = [...parser.plugins.filter((name) => name !== "decorators-legacy"), "decorators"];
      parser.plugins.push("decoratorAutoAccessors");
    },
    // This runs before any visitor, and so before jiti's plugins can see a decorator.
    pre({ path: program }: { path: Path }): void {
      const classes: Path<ClassNode>[] = [];
      program.traverse<ClassNode>({
        Class(path) {
          const members = path.node.body.body;
          if (members.some(isAccessor) || (isStandard && [path.node, ...members].some(isDecorated))) classes.push(path);
        },
      });
      // An inner class is rewritten before the one that holds it is moved.
      for (const path of classes.reverse()) new ClassRewriter(types, path, isStandard).rewrite();
      if (classes.length > 0) program.scope.crawl();
    },
  });
}
