export { createClient, http } from "./client.js";
export { HttpClientError, type HttpClientErrorCode } from "./errors.js";
export type { Auth, AuthBody, AuthRequest } from "./types/auth.js";
export type { HttpClient } from "./types/client.js";
export type { HookRequest, HookResponse } from "./types/hooks.js";
export type {
  ClientOptions,
  DownloadOptions,
  RawOptions,
  RequestOptions,
  RetryOptions,
  TlsOptions,
} from "./types/options.js";
export type { DownloadProgress, DownloadResult, HttpResponse, ResponseHeaders, StatusType } from "./types/response.js";
