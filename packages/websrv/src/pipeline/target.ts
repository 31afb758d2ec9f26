import type { AnyFunction, DefaultType, Signature } from "@kc/ns";
import type { Operation } from "../endpoints/endpoint.js";
import type { Settings } from "../settings.js";
import { propertiesOf } from "./json-schema.js";

/** The function that an operation stands for at one moment, and how to call it. */
export interface Target {
  readonly fn: AnyFunction;
  readonly signature: Signature;
  /** It does not name what it takes, and gets all the values as one object. */
  readonly takesObject: boolean;
  readonly takesPrincipal: boolean;
  readonly defaultTypes: ReadonlyMap<string, DefaultType>;
}

const EVERY_VALUE: Signature = { destructured: true, parameters: [{ name: "...", optional: true, rest: true }] };

/** A wrapper such as `(...args) => f(...args)` hides the names of the function inside it. */
function isWrapper(fn: AnyFunction, { parameters: [first], destructured }: Signature): boolean {
  if (destructured) return false;
  return first ? first.rest : /[(,[]\s*(\.\.\.)?arguments\b/.test(Function.prototype.toString.call(fn));
}

/** Finds the functions behind operations, and remembers what it has worked out about each. */
export class Targets {
  readonly #settings: Settings;
  readonly #known = new WeakMap<Operation, Target>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Gives nothing for a reference that does not hold a function. */
  resolve(operation: Operation): Target | undefined {
    const { namespace } = this.#settings;
    try {
      const fn = namespace.resolveFunction(operation.targetFunc);
      const signature = namespace.getFunctionSignature(fn);
      const known = this.#known.get(operation);
      if (known?.fn === fn && (known.takesObject || known.signature === signature)) return known;
      const target = this.#describe(operation, fn, signature);
      this.#known.set(operation, target);
      return target;
    } catch {
      return undefined;
    }
  }

  nameOf({ targetFunc }: Operation): string {
    if (typeof targetFunc === "string") return targetFunc;
    return this.#settings.namespace.resolveFunctionName(targetFunc) ?? (targetFunc.name || "anonymous");
  }

  #describe({ params, takesObject }: Operation, fn: AnyFunction, signature: Signature): Target {
    const { parameters, destructured } = signature;
    const hidesNames = isWrapper(fn, signature);
    const isRestDescribed = params && parameters[0] && Object.hasOwn(propertiesOf(params) ?? {}, parameters[0].name);
    if (
      takesObject ? !destructured && (hidesNames || parameters.length > 0) : hidesNames && params && !isRestDescribed
    ) {
      return { fn, signature: EVERY_VALUE, takesObject: true, takesPrincipal: true, defaultTypes: new Map() };
    }
    const takesPrincipal = parameters.some(({ name }) => name === "principal");
    const defaultTypes = this.#settings.namespace.getFunctionDefaultTypes(fn);
    return { fn, signature, takesObject: false, takesPrincipal, defaultTypes };
  }
}
