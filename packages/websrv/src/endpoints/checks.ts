// What the compiler checks of an endpoint, beyond the type of each column.
import type { KdbValue } from "@kc/kdb";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Batches } from "../batches.js";
import type { BuiltInName } from "../formats/format.js";
import type { KeepLiterals } from "../literals.js";
import type { MaybePromise } from "../maybe-async.js";
import type { Reply } from "../reply.js";
import type { ServerEvent } from "../server-event.js";
import type { Method } from "../types.js";

declare const EXTRA: unique symbol;

/** It exists only as a type, through which `defineEndpoint` learns the return types of the server that it is for. */
export interface ForServer<Extra> {
  readonly [EXTRA]?: { names: Extra };
}

type OneOrMore<Name> = Name | readonly Name[];

/** A name that is known only as a `string` is left for `upsert` to check when it runs. */
export type KnownReturnTypes<Name extends string, Extra> = ForServer<Extra> & {
  returnType?: OneOrMore<Name>;
} & NoInfer<{
    returnType?: string extends Name ? unknown : OneOrMore<BuiltInName | Extra>;
  }>;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type ToNumber<Text> = Text extends `${infer Value extends number}` ? Value : never;
/** A reply under one of these is not the result that the schema describes. */
type OtherStatus = 204 | 205 | ToNumber<`${3 | 4 | 5}${Digit}${Digit}`>;

/** A schema only reads its input, so a constant list will do. */
type Readable<Value> = Value extends readonly unknown[] ? Readonly<Value> : Value;

type Expected<Result> = Result extends StandardSchemaV1 ? Readable<StandardSchemaV1.InferInput<Result>> : unknown;

/** The columns of a kdb+ value or of batches are checked only when they are sent. */
type Item<Value> = Value | KeepLiterals | KdbValue;
type Sendable<Value> = Item<Value> | Batches | AsyncIterable<Item<Value> | ServerEvent<Item<Value>>>;

/** What a function may return under the schema `Result`. */
export type Returned<Result, Value = Sendable<NoInfer<Expected<Result>>>> = MaybePromise<
  Value | Reply<Value> | Pick<Reply<unknown, OtherStatus>, "status" | "headers" | "fileName"> | Response
>;

type Returning<Result> =
  string | ((...args: never[]) => Returned<Result>) | (new (...args: never[]) => Returned<Result>);

export interface ResultOfFunctions<Result, OwnDefinition> {
  result?: Result;
  /** Without `apply`, a function of the wrong type would pass for an object that has no methods. */
  targetFunc: Returning<Result> | ({ apply?: never } & Partial<Record<Method, Returning<Result> | OwnDefinition>>);
}
