export type StatusType = "informational" | "success" | "redirect" | "clientError" | "serverError";

/** Names are lower case. Repeated headers are joined with `, `, except `set-cookie`, which is always a list. */
export type ResponseHeaders = Record<string, string | undefined> & { "set-cookie"?: string[] };

export interface HttpResponse<Body = unknown> {
  statusCode: number;
  statusType: StatusType;
  /** The server's reason phrase, or the standard one when it sent none. */
  statusDetail: string;
  headers: ResponseHeaders;
  /** Parsed JSON, a kdb+ value, a string or a `Buffer`, by `Content-Type`; `""` for no body, unless it would be bytes. */
  body: Body;
  /** Where the response came from, after redirects. It has no `user:pass@`, and nothing that `auth` added. */
  url: string;
}

export interface DownloadProgress {
  /** Bytes received so far, after decompression. */
  bytes: number;
  /** Undefined when the server gave no length, or compressed the body. */
  totalBytes: number | undefined;
}

export interface DownloadResult extends Omit<HttpResponse, "body"> {
  /** The file's absolute path. */
  path: string;
  /** The file's size. */
  bytes: number;
}
