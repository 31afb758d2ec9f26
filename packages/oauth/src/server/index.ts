export { OAuthError, type OAuthErrorCode } from "../errors.js";
export { createAccessControl } from "./access-control.js";
export type { AccessControlOptions } from "./options.js";
export type {
  AccessControl,
  Action,
  AuthenticatedRequest,
  CallerCredentials,
  ChangeOptions,
  Decision,
  Grant,
  GrantInput,
  Grants,
  GrantStore,
  Middleware,
  Principal,
  Resource,
} from "./types.js";
