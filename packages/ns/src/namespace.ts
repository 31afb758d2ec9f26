import { isPromiseLike, rule, type Rules } from "@kc/internal";
import { toArguments } from "./call-by-name.js";
import { callerName } from "./caller.js";
import { NamespaceError } from "./errors.js";
import { checkOptions } from "./options.js";
import { createProjection } from "./projection.js";
import { toFailure, type Protected } from "./protected.js";
import { lastName, toKey, toMemberKey } from "./reference.js";
import { describe } from "./signature.js";
import { Tree, type Entry } from "./tree.js";
import type { AnyFunction, DefaultType, FunctionOrReference, Signature } from "./types.js";

export interface NamespaceOptions {
  /** Whether a failure from `protectedExecute` has a `backtrace`. @default true */
  protectExecWithStack?: boolean;
}

/** A tree of named values, addressed by dotted references. Its methods need no `this`. */
export interface Namespace {
  protectExecWithStack: boolean;
  /** Creates the namespaces on the way, and replaces whatever was there. */
  set: (reference: string, value: unknown) => void;
  /** The value. For a namespace, a snapshot of its members as an object. */
  resolve: <Value = unknown>(reference: string) => Value;
  isSet: (reference: string) => boolean;
  isNamespace: (reference: string) => boolean;
  /** Full references of a namespace's direct members, in the order they were defined. `.` is the root. */
  get: (reference: string) => string[];
  /** Full references of every value below a namespace, at any depth. */
  flatten: (reference: string) => string[];
  /** Removes it, then each parent that became empty, except a top-level one. Returns whether it was there. */
  deleteReference: (reference: string) => boolean;
  /** The function that a reference holds now; a function is returned as it is. */
  resolveFunction: (fn: FunctionOrReference) => AnyFunction;
  /** The reference that holds this function. */
  resolveFunctionName: (fn: FunctionOrReference) => string | undefined;
  getFunctionArguments: (fn: FunctionOrReference) => string[];
  /** The parameters, with which of them are optional. The same object for as long as the function is the same. */
  getFunctionSignature: (fn: FunctionOrReference) => Signature;
  /** The type of each parameter's default, by the parameter's name, as far as the source shows it. */
  getFunctionDefaultTypes: (fn: FunctionOrReference) => ReadonlyMap<string, DefaultType>;
  /** Calls by name. Only the dictionary's own keys count, and extra ones are ignored. */
  executeFuncWithDict: <Result = unknown>(fn: FunctionOrReference, dict: object) => Result;
  /** The result or an `ExecFailure`. Never throws, and its promise never rejects. */
  protectedExecute: <Result = unknown>(
    fn: ((...args: never[]) => Result) | FunctionOrReference,
    args?: readonly unknown[],
  ) => Protected<Result>;
  /** Fixes some arguments, leaving open those given as `hole` and those after the last. */
  project: <Result = unknown>(
    fn: ((...args: never[]) => Result) | FunctionOrReference,
    ...args: unknown[]
  ) => (...args: unknown[]) => Result;
  /** Called inside a function: who called that function. */
  getFunctionCaller: () => string;
}

const NAMESPACE_RULES: Rules<NamespaceOptions> = {
  protectExecWithStack: rule.boolean,
};

/**
 * Makes a private tree, apart from the process-wide `ns`.
 *
 * @example
 * const tree = createNamespace();
 * tree.set(".math.add", (a: number, b: number) => a + b);
 * tree.executeFuncWithDict(".math.add", { a: 1, b: 2 }); // 3
 */
export function createNamespace(options: NamespaceOptions = {}): Namespace {
  const { protectExecWithStack = true } = checkOptions("createNamespace", options, NAMESPACE_RULES);
  const tree = new Tree();

  function find(reference: string): Entry | undefined {
    return typeof reference === "string" && reference !== "" ? tree.find(toKey(reference)) : undefined;
  }

  function mustFind(reference: string): Entry {
    const entry = find(reference);
    if (entry) return entry;
    const message = `${toMemberKey(reference)} is not defined. Set it, or load the library that exports it.`;
    throw new NamespaceError("ReferenceDoesNotExistException", message);
  }

  function resolve(reference: string): unknown {
    const { value, members } = mustFind(reference);
    if (!members) return value;
    const snapshot = Object.create(null) as Record<string, unknown>;
    for (const member of members) snapshot[lastName(member)] = resolve(member);
    return snapshot;
  }

  function get(reference: string): string[] {
    const { members } = mustFind(reference);
    if (members) return [...members];
    const message = `${toKey(reference)} is a value, so it has no members. Use resolve to read it.`;
    throw new NamespaceError("ReferenceIsNotANamespaceException", message);
  }

  function flatten(reference: string): string[] {
    const { members } = mustFind(reference);
    return members ? [...members].flatMap(flatten) : [toKey(reference)];
  }

  function resolveFunction(fn: FunctionOrReference): AnyFunction {
    if (typeof fn === "function") return fn;
    const entry = find(fn);
    if (typeof entry?.value === "function") return entry.value as AnyFunction;
    if (typeof fn === "string" && !entry) {
      const message = `The function ${toKey(fn) || "''"} is not defined. Set it, or load the library that exports it.`;
      throw new NamespaceError("FunctionDoesNotExistException", message);
    }
    const found = entry
      ? `${toKey(fn)} holds ${entry.members ? "a namespace" : typeof entry.value}`
      : `Got ${typeof fn}`;
    throw new NamespaceError("ReferenceIsNotAFunctionException", `${found}. Pass a function or a reference to one.`);
  }

  function protectedExecute(fn: FunctionOrReference, args: readonly unknown[] = []): unknown {
    const fail = (error: unknown) => toFailure(error, namespace.protectExecWithStack);
    try {
      if (!Array.isArray(args)) {
        throw new NamespaceError("InvalidArgumentException", `The arguments are ${typeof args}. Pass an array.`);
      }
      const result = describe(resolveFunction(fn)).call(...(args as unknown[]));
      return isPromiseLike(result) ? Promise.resolve(result).catch(fail) : result;
    } catch (error) {
      return fail(error);
    }
  }

  function executeFuncWithDict(fn: FunctionOrReference, dict: object): unknown {
    const { signature, call } = describe(resolveFunction(fn));
    const values: unknown = dict instanceof Map ? Object.fromEntries(dict) : dict;
    return call(...toArguments(signature, values as Record<string, unknown>));
  }

  function getFunctionCaller(): string {
    const name = callerName(getFunctionCaller);
    if (name === undefined) return "top-level";
    return name === null ? "anon-func" : (tree.keyOfOnlyFunctionNamed(name) ?? name);
  }

  const project = (fn: FunctionOrReference, ...args: unknown[]) => createProjection(() => resolveFunction(fn), args);

  const namespace: Namespace = {
    protectExecWithStack,
    set: (reference, value) => tree.set(toMemberKey(reference), value),
    resolve: resolve as Namespace["resolve"],
    isSet: (reference) => find(reference) !== undefined,
    isNamespace: (reference) => find(reference)?.members !== undefined,
    get,
    flatten,
    deleteReference(reference) {
      const key = toMemberKey(reference);
      const existed = tree.find(key) !== undefined;
      if (existed) tree.delete(key);
      return existed;
    },
    resolveFunction,
    resolveFunctionName: (fn) => tree.keyOf((typeof fn === "string" ? find(fn)?.value : fn) as AnyFunction),
    getFunctionArguments: (fn) => namespace.getFunctionSignature(fn).parameters.map(({ name }) => name),
    getFunctionSignature: (fn) => describe(resolveFunction(fn)).signature,
    getFunctionDefaultTypes: (fn) => new Map(describe(resolveFunction(fn)).defaultTypes),
    executeFuncWithDict: executeFuncWithDict as Namespace["executeFuncWithDict"],
    protectedExecute: protectedExecute as Namespace["protectedExecute"],
    project: project as Namespace["project"],
    getFunctionCaller,
  };
  return namespace;
}

/**
 * The process-wide tree.
 *
 * @example
 * ns.set(".trade.last", (sym: string) => `last ${sym}`);
 * ns.executeFuncWithDict(".trade.last", { sym: "VOD" }); // "last VOD"
 */
export const ns: Namespace = createNamespace();

/** `ns.project`: references are looked up in the process-wide tree. */
export const project: Namespace["project"] = ns.project;
