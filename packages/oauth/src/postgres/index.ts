export { OAuthError, type OAuthErrorCode } from "../errors.js";
export type { GrantStore } from "../server/types.js";
export { createPostgresStore, type PostgresStoreOptions } from "./store.js";
