// Applies the decorators of one class, in the order and with the contexts that tsc's output gives them.
import { ns } from "@kc/ns";

export interface MemberShape {
  kind: "method" | "getter" | "setter" | "field" | "accessor";
  static: boolean;
  private: boolean;
}

type Func = (this: unknown, ...args: unknown[]) => unknown;
type Holder = Record<PropertyKey, unknown>;
type Class = Holder & { prototype: Holder };
/** A function, or the object and the name of a method. */
type Decorator = Func | [Holder, PropertyKey];
type Descriptor = Partial<Record<"value" | "get" | "set", Func>>;

interface Member extends MemberShape {
  readonly name: string | symbol;
  /** Where the class defines it. For a private member this is a symbol, which is deleted once it has been read. */
  readonly key: string | symbol;
  readonly decorators: Decorator[];
  readonly access: Func[];
  readonly initialisers: Func[];
  readonly extraInitialisers: Func[];
  descriptor: Descriptor;
}

const SLOTS = { method: "value", getter: "get", setter: "set" } as const;

function toFunction(decorator: Decorator, name: string | symbol): [func: Func, receiver: unknown] {
  const [func, receiver] = Array.isArray(decorator) ? [decorator[0][decorator[1]], decorator[0]] : [decorator];
  if (typeof func !== "function") throw new TypeError(`A decorator of ${String(name)} is not a function`);
  return [func as Func, receiver];
}

/** An experimental decorator takes `(target, key, descriptor)`, and a standard one `(value, context)`. */
function isExperimental(decorator: Func): boolean {
  if (decorator.length === 3) return true;
  const second = ns.getFunctionArguments(decorator)[1] ?? "";
  return /key|name|prop|method|member|field|attr|^_*[kmnp]$/i.test(second) && !/(context|ctx)$/i.test(second);
}

function checkResult(result: unknown, name: string | symbol): Func | undefined {
  if (result === undefined || typeof result === "function") return result as Func | undefined;
  const remedy = "If it is an experimental decorator, set experimentalDecorators in tsconfig.json";
  throw new TypeError(`A decorator of ${String(name)} must return a function or nothing. ${remedy}`);
}

function publicAccess(name: PropertyKey): Func[] {
  return [
    (object) => name in (object as Holder),
    (object) => (object as Holder)[name],
    (object, value) => void ((object as Holder)[name] = value),
  ];
}

/** The code that `decoratorPlugin` writes calls these methods. */
export class Decoration {
  /** The class as it was written, and as its decorators have left it. */
  original!: Class;
  value!: Class;
  readonly #name: string;
  readonly #decorators: Decorator[];
  readonly #members: Member[] = [];
  readonly #extraInitialisers = { static: [] as Func[], instance: [] as Func[], class: [] as Func[] };
  #metadata: object | undefined;

  constructor(name: string, decorators: Decorator[]) {
    this.#name = name;
    this.#decorators = decorators;
  }

  /** Notes a member, and returns its key. */
  member(shape: MemberShape, decorators: Decorator[], given: PropertyKey, privateAccess?: Func[]): PropertyKey {
    const name = typeof given === "symbol" ? given : String(given);
    const key = shape.private ? Symbol(name.toString()) : name;
    const access = privateAccess ?? publicAccess(name);
    this.#members.push({
      ...shape,
      name,
      key,
      decorators,
      access,
      initialisers: [],
      extraInitialisers: [],
      descriptor: {},
    });
    return key;
  }

  key(index: number): PropertyKey {
    return this.#members[index]!.key;
  }

  decorate(original: Class, hasStaticPrivateMembers: boolean): Class {
    this.original = this.value = original;
    // The rewritten class is anonymous, unless it has a static member called `name`.
    const isAnonymous = Object.getOwnPropertyDescriptor(original, "name")?.value === "";
    if (isAnonymous) Object.defineProperty(original, "name", { value: this.#name });
    const metadataKey = (Symbol as { metadata?: symbol }).metadata;
    if (metadataKey) this.#metadata = Object.create((original[metadataKey] as object | undefined) ?? null) as object;

    const turnOf = (member: Member) => (member.kind === "field" ? 2 : 0) + (member.static ? 0 : 1);
    for (const member of this.#members.toSorted((a, b) => turnOf(a) - turnOf(b))) this.#decorateMember(member);
    for (const decorator of this.#decorators.toReversed()) {
      const context = { kind: "class", name: this.#name };
      const result = this.#apply(toFunction(decorator, this.#name), this.value, context, this.#extraInitialisers.class);
      this.value = (checkResult(result, this.#name) as Class | undefined) ?? this.value;
    }
    if (hasStaticPrivateMembers && this.value !== original) {
      throw new TypeError(
        `A decorator replaces ${this.#name}, which has static # members. Use 'private static' instead`,
      );
    }
    const plain = { enumerable: true, configurable: true, writable: true };
    if (metadataKey) Object.defineProperty(this.value, metadataKey, { ...plain, value: this.#metadata });
    return this.value;
  }

  /** Runs what the decorators of methods have added, before the first field is set. */
  start(target: unknown, isStatic: boolean): void {
    for (const initialiser of this.#extraInitialisers[isStatic ? "static" : "instance"]) initialiser.call(target);
  }

  initialValue(index: number, target: unknown, value: unknown): unknown {
    return this.#members[index]!.initialisers.reduce(
      (current, initialiser) => initialiser.call(target, current),
      value,
    );
  }

  initialised(index: number, target: unknown): void {
    for (const initialiser of this.#members[index]!.extraInitialisers) initialiser.call(target);
  }

  read(index: number, target: unknown): unknown {
    const { value, get } = this.#members[index]!.descriptor;
    return value ?? get!.call(target);
  }

  write(index: number, target: unknown, value: unknown): void {
    this.#members[index]!.descriptor.set!.call(target, value);
  }

  finish(): Class {
    for (const initialiser of this.#extraInitialisers.class) initialiser.call(this.value);
    return this.value;
  }

  #decorateMember(member: Member): void {
    const target = member.static ? this.original : this.original.prototype;
    if (member.kind !== "field") member.descriptor = Object.getOwnPropertyDescriptor(target, member.key) as Descriptor;
    for (const decorator of member.decorators.toReversed()) {
      const [func, receiver] = toFunction(decorator, member.name);
      if (isExperimental(func)) applyExperimental(func, target, member);
      else this.#applyStandard([func, receiver], member);
    }
    if (member.private) delete target[member.key];
    else if (member.kind !== "field") Object.defineProperty(target, member.key, member.descriptor);
  }

  #applyStandard(decorator: [Func, unknown], member: Member): void {
    const { kind, name, descriptor, initialisers } = member;
    const [has, get, set] = member.access;
    const access = { has, ...(kind !== "setter" && { get }), ...(kind !== "method" && kind !== "getter" && { set }) };
    const context = { kind, name, static: member.static, private: member.private, access };

    if (kind !== "field" && kind !== "accessor") {
      const extras = this.#extraInitialisers[member.static ? "static" : "instance"];
      const result = checkResult(this.#apply(decorator, descriptor[SLOTS[kind]], context, extras), name);
      if (result) descriptor[SLOTS[kind]] = result;
      return;
    }
    const pair = kind === "accessor" ? { get: descriptor.get, set: descriptor.set } : undefined;
    const result = this.#apply(decorator, pair, context, member.extraInitialisers);
    if (result === undefined) return;
    if (pair && (typeof result !== "object" || result === null)) {
      throw new TypeError(`A decorator of the accessor ${String(name)} must return an object or nothing`);
    }
    const parts = (pair ? result : { init: result }) as Holder;
    for (const slot of ["get", "set"] as const) descriptor[slot] = checkResult(parts[slot], name) ?? descriptor[slot];
    const initialiser = checkResult(parts.init, name);
    if (initialiser) initialisers.unshift(initialiser);
  }

  #apply([func, receiver]: [Func, unknown], value: unknown, context: object, extraInitialisers: Func[]): unknown {
    let isDone = false;
    function addInitializer(initialiser: Func): void {
      if (isDone) throw new TypeError("addInitializer cannot be called after its decorator has returned");
      extraInitialisers.push(initialiser);
    }
    const result = func.call(receiver, value, { ...context, metadata: this.#metadata, addInitializer });
    isDone = true;
    return result;
  }
}

/** Libraries without a tsconfig.json may use experimental decorators too. */
function applyExperimental(decorator: Func, target: Holder, member: Member): void {
  const isField = member.kind === "field";
  if (member.private || (isField && decorator.length === 3)) {
    const remedy = "Set experimentalDecorators in a tsconfig.json beside the library, or above it";
    throw new TypeError(`${String(member.name)} has an experimental decorator. ${remedy}`);
  }
  const result = decorator(target, member.name, isField ? undefined : member.descriptor);
  if (result && !isField) member.descriptor = result;
}
