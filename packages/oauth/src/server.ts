export type { SigningAlgorithm } from "./shared/algorithms.js";
export { OAuthError, type OAuthErrorCode } from "./shared/errors.js";
export { createAccessControl } from "./incoming/access/access-control.js";
export type { AccessControlOptions } from "./incoming/access/options.js";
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
  VerifiedToken,
  Verifier,
} from "./incoming/core/types.js";
export { createVerifier } from "./incoming/verifier/create.js";
export type { VerifierOptions } from "./incoming/verifier/settings.js";
