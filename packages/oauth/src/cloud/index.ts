export { OAuthError, type OAuthErrorCode } from "../errors.js";
export { discover } from "./discover.js";
export type { Cloud, CloudSource, DiscoverOptions, Discovery, FoundSource, SkippedSource } from "./types.js";
