import type { IncomingHttpHeaders } from "node:http";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { MaybePromise } from "../maybe-async.js";
import { checkColumns } from "./columns.js";
import type { EndpointDefinition, OperationColumns } from "./types.js";

/** Marks a definition whose functions take one object. A copy made by spreading keeps the mark. */
export const TAKES_OBJECT = Symbol.for("@kc/websrv.takesObject");

type Schema = StandardSchemaV1 | undefined;
type Output<Params> = Params extends StandardSchemaV1 ? StandardSchemaV1.InferOutput<Params> : unknown;

type PathNames<Url extends string> = Url extends `${infer First}/${infer Rest}`
  ? PathNames<First> | PathNames<Rest>
  : Url extends `:${infer Name}`
    ? Name
    : never;

/** The output of `params`, and as strings the path's parameters that it does not cover. */
type Values<Url extends string, Params> = NoInfer<
  Output<Params> & Record<Exclude<PathNames<Url>, keyof Output<Params>>, string>
>;

type ServerValues<Principal, PassesHeaders, PassesBody> = { principal: Principal; signal: AbortSignal } & NoInfer<
  (PassesHeaders extends true ? { headers: IncomingHttpHeaders } : unknown) &
    (PassesBody extends true ? { rawBody: Buffer } : unknown)
>;

type TypedFunction<Url extends string, Params, Filled> = (values: Values<Url, Params> & Filled) => unknown;

interface TypedColumns<Url extends string, Params, Principal> extends Omit<OperationColumns, "params" | "access"> {
  params?: Params;
  access?: "public" | ((principal: Principal, values: Values<Url, Params>) => MaybePromise<boolean>);
}

type TypedMethod<Url extends string, Shared, Own, Principal, Filled> =
  | TypedFunction<Url, Shared, Filled>
  | (TypedColumns<Url, Own, Principal> & { targetFunc: TypedFunction<Url, Own, Filled> });

type OtherColumns = Omit<
  EndpointDefinition,
  keyof OperationColumns | "relativeUrl" | "targetFunc" | "passHeaders" | "passRawBody"
>;

/**
 * Gives an endpoint's functions and rules the types that its `params` produce, so that a wrong name or type does not
 * compile. Each function takes one object. Inside `upsert(…)`, the principal has the server's type.
 *
 * @example
 * ```ts
 * server.endpoints.upsert(
 *   defineEndpoint({
 *     library: "shop",
 *     version: 1,
 *     relativeUrl: "orders/:id",
 *     params: z.object({ id: z.number() }),
 *     targetFunc: ({ id }) => orders.get(id),
 *   }),
 * );
 * ```
 */
export function defineEndpoint<
  Url extends string,
  Principal = unknown,
  Params extends Schema = undefined,
  Get extends Schema = Params,
  Post extends Schema = Params,
  Put extends Schema = Params,
  Patch extends Schema = Params,
  Delete extends Schema = Params,
  PassesHeaders extends boolean = false,
  PassesBody extends boolean = false,
>(
  definition: OtherColumns &
    TypedColumns<Url, Params, Principal> & {
      relativeUrl: Url;
      passHeaders?: PassesHeaders;
      passRawBody?: PassesBody;
      targetFunc:
        | TypedFunction<Url, Params, ServerValues<Principal, PassesHeaders, PassesBody>>
        | {
            GET?: TypedMethod<Url, Params, Get, Principal, ServerValues<Principal, PassesHeaders, PassesBody>>;
            POST?: TypedMethod<Url, Params, Post, Principal, ServerValues<Principal, PassesHeaders, PassesBody>>;
            PUT?: TypedMethod<Url, Params, Put, Principal, ServerValues<Principal, PassesHeaders, PassesBody>>;
            PATCH?: TypedMethod<Url, Params, Patch, Principal, ServerValues<Principal, PassesHeaders, PassesBody>>;
            DELETE?: TypedMethod<Url, Params, Delete, Principal, ServerValues<Principal, PassesHeaders, PassesBody>>;
          };
    },
): EndpointDefinition<Principal> {
  const untyped = definition as unknown as EndpointDefinition;
  checkColumns(untyped);
  const marked = { ...untyped, [TAKES_OBJECT]: true };
  return marked;
}
