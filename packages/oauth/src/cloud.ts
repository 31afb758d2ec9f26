export { OAuthError, type OAuthErrorCode } from "./shared/errors.js";
export { discover } from "./outgoing/cloud/discover.js";
export type {
  Cloud,
  CloudSource,
  DiscoverOptions,
  Discovery,
  FoundSource,
  SkippedSource,
} from "./outgoing/cloud/types.js";
