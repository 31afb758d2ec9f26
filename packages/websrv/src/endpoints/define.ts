import type { IncomingHttpHeaders } from "node:http";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { MaybePromise } from "../maybe-async.js";
import type { ForServer, KnownReturnTypes, Returned } from "./checks.js";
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

type Passed<PassesHeaders, PassesBody> = NoInfer<
  (PassesHeaders extends true ? { headers: IncomingHttpHeaders } : unknown) &
    (PassesBody extends true ? { rawBody: Buffer } : unknown)
>;

/** `Given` is the `access` that the function is behind. */
type ServerValues<Principal, Given> = {
  principal: Principal | NoInfer<Given extends "public" ? undefined : never>;
  signal: AbortSignal;
};

type TypedFunction<Url extends string, Principal, Filled, Params, Result, Given> = (
  values: Values<Url, Params> & ServerValues<Principal, Given> & Filled,
) => Returned<Result>;

interface TypedColumns<Url extends string, Principal, Params, Result, Given> extends Pick<
  OperationColumns,
  "description" | "streams"
> {
  params?: Params;
  result?: Result;
  access?:
    | (Given & ("public" | "authenticated"))
    | ((principal: Principal, values: Values<Url, Params>) => MaybePromise<boolean>);
}

type TypedMethod<Url extends string, Principal, Filled, Params, Result, Given> = TypedColumns<
  Url,
  Principal,
  Params,
  Result,
  Given
> & {
  targetFunc: TypedFunction<Url, Principal, Filled, Params, Result, Given>;
};

type OtherColumns = Omit<
  EndpointDefinition,
  keyof OperationColumns | "relativeUrl" | "targetFunc" | "passHeaders" | "passRawBody"
>;

/**
 * Gives an endpoint's functions and rules the types of its `params` and `result`, so that a wrong name or type does not
 * compile. Each function takes one object. Inside `upsert(…)`, the principal and the return types are the server's.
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
  Result extends object | undefined = undefined,
  const Given = unknown,
  GetParams extends Schema = Params,
  GetResult extends object | undefined = Result,
  const GetGiven = Given,
  PostParams extends Schema = Params,
  PostResult extends object | undefined = Result,
  const PostGiven = Given,
  PutParams extends Schema = Params,
  PutResult extends object | undefined = Result,
  const PutGiven = Given,
  PatchParams extends Schema = Params,
  PatchResult extends object | undefined = Result,
  const PatchGiven = Given,
  DeleteParams extends Schema = Params,
  DeleteResult extends object | undefined = Result,
  const DeleteGiven = Given,
  PassesHeaders extends boolean = false,
  PassesBody extends boolean = false,
  Name extends string = string,
  Extra extends string = never,
>(
  definition: OtherColumns &
    KnownReturnTypes<Name, NoInfer<Extra>> &
    TypedColumns<Url, Principal, Params, Result, Given> & {
      relativeUrl: Url;
      passHeaders?: PassesHeaders;
      passRawBody?: PassesBody;
      targetFunc:
        | TypedFunction<Url, Principal, Passed<PassesHeaders, PassesBody>, Params, Result, Given>
        | {
            GET?:
              | TypedFunction<Url, Principal, Passed<PassesHeaders, PassesBody>, Params, Result, Given>
              | TypedMethod<Url, Principal, Passed<PassesHeaders, PassesBody>, GetParams, GetResult, GetGiven>;
            POST?:
              | TypedFunction<Url, Principal, Passed<PassesHeaders, PassesBody>, Params, Result, Given>
              | TypedMethod<Url, Principal, Passed<PassesHeaders, PassesBody>, PostParams, PostResult, PostGiven>;
            PUT?:
              | TypedFunction<Url, Principal, Passed<PassesHeaders, PassesBody>, Params, Result, Given>
              | TypedMethod<Url, Principal, Passed<PassesHeaders, PassesBody>, PutParams, PutResult, PutGiven>;
            PATCH?:
              | TypedFunction<Url, Principal, Passed<PassesHeaders, PassesBody>, Params, Result, Given>
              | TypedMethod<Url, Principal, Passed<PassesHeaders, PassesBody>, PatchParams, PatchResult, PatchGiven>;
            DELETE?:
              | TypedFunction<Url, Principal, Passed<PassesHeaders, PassesBody>, Params, Result, Given>
              | TypedMethod<Url, Principal, Passed<PassesHeaders, PassesBody>, DeleteParams, DeleteResult, DeleteGiven>;
          };
    },
): EndpointDefinition<Principal> & ForServer<Extra> {
  const marked = { ...checkColumns(definition), [TAKES_OBJECT]: true };
  return marked;
}
