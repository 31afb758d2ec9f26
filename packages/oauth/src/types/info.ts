import type { AwsKeys, AwsSdkKeys } from "../aws/keys.js";

/** The `info` that each type of credentials takes. */
export interface CredentialInfo {
  basic: BasicInfo;
  api_key: ApiKeyInfo;
  oauth2: OAuth2Info | TokenFunction;
  aws_cred: AwsCredInfo | AwsKeysFunction;
  aws_sts: AwsStsInfo | AwsKeysFunction;
  azure: AzureInfo;
}

export type CredentialType = keyof CredentialInfo;

export interface BasicInfo {
  user: string;
  pass: string;
}

export interface ApiKeyInfo {
  key: string;
  /** @default "header" */
  in?: "header" | "query";
  /** @default "Ocp-Apim-Subscription-Key" in a header, "subscription-key" in the query */
  name?: string;
}

/** What a token endpoint answers. */
export interface TokenReply {
  access_token: string;
  token_type?: string;
  refresh_token?: string;
  id_token?: string;
  /** Seconds from now. */
  expires_in?: number | string;
  /** Epoch seconds, or ISO 8601. */
  expires_on?: number | string | Date;
  [other: string]: unknown;
}

/** Called when a token is needed. The signal aborts at the timeout, and on `close()`. */
export type TokenFunction = (options: { signal: AbortSignal }) => string | TokenReply | Promise<string | TokenReply>;

/** Where to get new credentials. */
interface Endpoint {
  token_uri?: string | URL;
  /** For a `token_uri` that takes no grant, such as a metadata service. @default "GET" */
  method?: string;
  /** Sent to `token_uri`. */
  headers?: Record<string, string>;
  /** The proxy for `token_uri`, or `false` to go direct. @default that of `createCredentials` */
  proxy?: string | false;
}

export interface OAuthClient {
  client_id?: string;
  client_secret?: string;
  /** @default "client_secret_post" */
  token_endpoint_auth_method?: "client_secret_post" | "client_secret_basic";
}

/** A token, a way to get one, or both. A whole token reply can be spread into it. */
export interface OAuth2Info extends Partial<TokenReply>, Endpoint, OAuthClient {
  /** @default "refresh_token" when there is one, "client_credentials" with a secret and no token, and else none */
  grant_type?: "refresh_token" | "client_credentials" | "password";
  username?: string;
  password?: string;
  scope?: string | readonly string[];
  /** Further fields of the grant, such as `audience` or `resource`. */
  params?: Record<string, string>;
  /** Prints a token reply or a bare token. It runs without a shell; text is split at spaces outside quotes. */
  command?: string | readonly string[];
  /** What the reply calls `access_token`. */
  access_token_key?: string;
  refresh_token_key?: string;
  expires_in_key?: string;
  expires_on_key?: string;
  /** A strptime format. A time with no offset is local. */
  expires_on_format?: string;
  /** Only this many characters of the expiry are read. */
  expires_on_len?: number;
}

interface AwsScopeInfo {
  /** @default from the host name */
  service?: string;
  /** @default from the host name */
  region?: string;
  /** For a host name that tells no region. @default `AWS_REGION`, `AWS_DEFAULT_REGION`, or us-east-1 for S3 */
  default_region?: string;
}

/** Keys, a `token_uri` that answers with them as JSON, or both. */
export interface AwsCredInfo extends Partial<AwsKeys>, Partial<AwsSdkKeys>, Endpoint, AwsScopeInfo {}

/** Keys from `AssumeRoleWithWebIdentity`. */
export interface AwsStsInfo extends Partial<AwsKeys>, Omit<Endpoint, "method">, AwsScopeInfo {
  /** The XML of a reply from STS, whose keys are used first. */
  initial_sts_response?: string;
  /** Read afresh for each renewal. */
  web_identity_token_file?: string;
  /** @default `AWS_ENDPOINT_URL_STS`, `AWS_ENDPOINT_URL`, or the region's STS */
  token_uri?: string | URL;
  /** @default `AWS_ROLE_ARN`, or the role in `initial_sts_response` */
  role_arn?: string;
  /** @default `AWS_ROLE_SESSION_NAME`, or a generated one */
  role_session_name?: string;
  duration_seconds?: number;
}

/** Called when keys are needed. A credential provider of the AWS SDK fits. */
export type AwsKeysFunction = () =>
  ((AwsKeys | AwsSdkKeys) & AwsScopeInfo) | Promise<(AwsKeys | AwsSdkKeys) & AwsScopeInfo>;

/** Give one of `account_name`, `workspace_id` and `id`. */
export interface AzureInfo {
  account_name?: string;
  workspace_id?: string;
  id?: string;
  /** In base64, as the portal shows it. */
  shared_key: string;
  /** @default "monitor" for a workspace, "table" for a table host, and else "storage" */
  service?: "storage" | "table" | "monitor";
  /** The headers to sign as `name:value`. */
  sign_headers?: string | readonly string[];
  /** The headers to sign by value alone, in order. */
  sign_values?: string | readonly string[];
}
