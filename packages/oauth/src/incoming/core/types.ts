import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";

/** What a valid token says. It is frozen, because every request with the same token shares it. */
export interface VerifiedToken {
  /** A subject is unique only within its issuer. */
  readonly issuer: string;
  /** The token's `sub`, or the id of the application whose own token it is. */
  readonly subject: string;
  /** From `scope`, or from `scp` as Entra ID and Okta name it. It is empty when the token has neither. */
  readonly scopes: readonly string[];
  readonly expiresAt: Date;
  readonly claims: Readonly<Record<string, unknown>>;
}

/** Who is calling. It is frozen, because every request with the same token shares it. */
export interface Principal {
  /** A subject is unique only within its issuer. It is empty for the anonymous caller of `AUTH_TYPE=none`. */
  readonly issuer: string;
  /** The token's `sub`, the id of the application whose own token it is, or else `token:` and a hash of the token. */
  readonly subject: string;
  readonly tenant: string;
  readonly groups: readonly string[];
  readonly isSystemAdmin: boolean;
  /** Undefined only for the anonymous caller of `AUTH_TYPE=none`. */
  readonly expiresAt: Date | undefined;
  readonly claims: Readonly<Record<string, unknown>>;
}

export type Action = "read" | "write" | "delete" | "system_admin";

/** A table, or without `table` the database as a whole. */
export interface Resource {
  readonly database: string;
  readonly table?: string | undefined;
}

export interface GrantInput {
  readonly resource: "database" | "table" | "admin";
  readonly databaseName: string;
  /** Given when `resource` is `table`, and only then. */
  readonly table?: string | undefined;
  readonly tenant: string;
  readonly groups: readonly string[];
  readonly actions: readonly Action[];
}

export interface Grant extends GrantInput {
  readonly id: string;
}

export interface ChangeOptions {
  /** Who the log says made the change. @default "application" */
  by?: Principal | string | undefined;
}

/** These check no one's rights: `grantsHandler` does. */
export interface Grants {
  /** Stores all or none, and resolves once they are durable. A grant identical to a stored one keeps that one's id. */
  add(this: void, grants: readonly GrantInput[], options?: ChangeOptions): Promise<Grant[]>;
  /** Oldest first. */
  list(this: void): Promise<Grant[]>;
  get(this: void, id: string): Promise<Grant | undefined>;
  /** Resolves, once the change is durable, to the grant that had this id. */
  remove(this: void, id: string, options?: ChangeOptions): Promise<Grant | undefined>;
}

/** Where grants are kept, from `createPostgresStore`. It serves one access control, which closes it. */
export interface GrantStore {
  readonly kind: "postgres";
  close(this: void): Promise<void>;
  [Symbol.asyncDispose](this: void): Promise<void>;
}

export interface Decision {
  readonly allowed: boolean;
  readonly reason: "grant" | "system_admin" | "access_control_off" | "no_grant" | "token_expired" | "store_unavailable";
  readonly principal: Principal | undefined;
  readonly action: Action;
  readonly resource: Resource | undefined;
}

/** What a caller has shown of itself, as @kc/websrv gives it. */
export interface CallerCredentials {
  transport?: string | undefined;
  headers?: IncomingHttpHeaders | undefined;
  user?: string | undefined;
  /** Taken as the token when there is no bearer header, as on kdb+ IPC. */
  password?: string | undefined;
}

/** A request that has passed `middleware` or a `guard`. For a verifier's middleware, `Caller` is `VerifiedToken`. */
export type AuthenticatedRequest<Request extends IncomingMessage = IncomingMessage, Caller = Principal> = Request & {
  principal: Caller;
};

/** Calls `next` only for a request that may go on, and answers every other itself. */
export type Middleware<Request extends IncomingMessage = IncomingMessage> = (
  req: Request,
  res: ServerResponse,
  next: () => void,
) => void;

/** Checks bearer tokens. Every function works apart from the object. */
export interface Verifier {
  /** Rejects with a 401, or with a 503 when the issuer's keys cannot be had. */
  verify(this: void, token: string): Promise<VerifiedToken>;
  /** `verify` for the bearer token, or else the password. It fits the option of that name in @kc/websrv. */
  authenticate(this: void, credentials: CallerCredentials): Promise<VerifiedToken>;
  /** Sets `req.principal`. */
  readonly middleware: Middleware;
  /** Stops fetching keys, and releases the connections. */
  close(this: void): Promise<void>;
  [Symbol.asyncDispose](this: void): Promise<void>;
}

/** Every function works apart from the object. */
export interface AccessControl {
  readonly authType: "oauth" | "none";
  readonly grants: Grants;

  /** Rejects with a 401, or with a 503 when the issuer's keys cannot be had. */
  verify(this: void, token: string): Promise<Principal>;
  /** `verify` for the bearer token, or else the password. It fits the option of that name in @kc/websrv. */
  authenticate(this: void, credentials: CallerCredentials): Promise<Principal>;

  /** `system_admin` needs no resource. It is false, too, once the token has expired, and while the grants cannot be read. */
  can(this: void, principal: Principal | undefined, action: Action, resource?: Resource): boolean;
  /** As `can`, but a denial is logged, and thrown with the status to answer with. */
  authorize(this: void, principal: Principal | undefined, action: Action, resource?: Resource): true;
  /**
   * Gives the items on which the action is allowed, for a listing. While the grants cannot be read it throws the 503,
   * so that an outage never looks like an empty list.
   */
  filter<Item>(
    this: void,
    principal: Principal | undefined,
    action: Action,
    items: Iterable<Item>,
    resourceOf: (item: Item) => Resource,
  ): Item[];
  /** Throws the 403 `requires admin privilege` for anyone but a system administrator. */
  requireAdmin(this: void, principal: Principal | undefined): true;

  /** Sets `req.principal`. */
  readonly middleware: Middleware;
  /** As `middleware`, and then `authorize`. */
  guard<Request extends IncomingMessage = IncomingMessage>(
    this: void,
    action: Action,
    resource?: Resource | ((req: AuthenticatedRequest<Request>) => Resource | Promise<Resource>),
  ): Middleware<Request>;
  /** Serves `/api/v2/admin/grants` to system administrators. Other paths go to `next`, or get a 404. */
  grantsHandler(this: void, req: IncomingMessage, res: ServerResponse, next?: () => void): void;

  /** False while grants cannot be relied on: after `close`, or with the database lost for too long. */
  isReady(this: void): boolean;
  /** Lets accepted changes finish, then releases the store and the connections. PostgreSQL gets five seconds for them. */
  close(this: void): Promise<void>;
  [Symbol.asyncDispose](this: void): Promise<void>;
}
