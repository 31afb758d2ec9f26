export { OAuthError, type OAuthErrorCode } from "./shared/errors.js";
export type { GrantStore } from "./incoming/core/types.js";
export { createPostgresStore, type PostgresStoreOptions } from "./incoming/postgres/store.js";
