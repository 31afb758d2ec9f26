import type { KeyObject } from "node:crypto";
import type { SigningAlgorithm } from "../../shared/algorithms.js";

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
export interface TokenReply extends KnownReply {
  access_token: string;
  [other: string]: unknown;
}

interface KnownReply {
  access_token?: string;
  token_type?: string;
  refresh_token?: string;
  id_token?: string;
  /** Seconds from now. */
  expires_in?: number | string;
  /** Epoch seconds, or ISO 8601. */
  expires_on?: number | string | Date;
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
  /** @default "private_key_jwt" with a private key, and else "client_secret_post" */
  token_endpoint_auth_method?: "client_secret_post" | "client_secret_basic" | "private_key_jwt";
  /** Signs the client's assertions, in place of a secret. Text is PEM or a JWK, with no passphrase. */
  private_key?: string | Uint8Array | KeyObject | { kty?: string } | Record<string, unknown>;
  /** The path of a file that holds `private_key`. */
  private_key_file?: string;
  /** The assertion's `kid`. @default that of a JWK */
  private_key_id?: string;
  /** The key's certificate as PEM text, for a provider that finds keys by thumbprint, as Entra ID does. */
  certificate?: string;
  /** @default RS256 for an RSA key, and else the one that fits the key */
  token_endpoint_auth_signing_alg?: SigningAlgorithm;
  /** The provider's issuer. */
  issuer?: string;
  /** The assertion's `aud`. @default `issuer`, or else `token_uri` */
  client_assertion_audience?: string;
  /** A file in which the platform keeps an assertion, as Kubernetes does. It is read afresh for each request. */
  client_assertion_file?: string;
}

/** A token, a way to get one, or both. A whole token reply can be spread into it. */
export interface OAuth2Info extends KnownReply, Endpoint, OAuthClient {
  /** @default "refresh_token" when there is one, "client_credentials" with a secret and no token, and else none */
  grant_type?: "refresh_token" | "client_credentials" | "password";
  username?: string;
  password?: string;
  scope?: string | readonly string[];
  /** Further fields of the grant, such as `audience` or `resource`. */
  params?: Record<string, string>;
  /** Prints a token reply or a bare token. It runs without a shell; text is split at spaces outside quotes. */
  command?: string | readonly string[];
  /** "service_account" marks a Google key file that has been spread into `info`. */
  type?: string;
  /** For a service account: its address. */
  client_email?: string;
  /** For a service account: the user to act as, under domain-wide delegation. */
  subject?: string;
  /** For a service account: get ID tokens for this audience, as Identity-Aware Proxy and Cloud Run want. */
  target_audience?: string;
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

/** Keys as AWS's metadata services spell them. */
export interface AwsKeys {
  AccessKeyId: string;
  SecretAccessKey: string;
  /** The session token of temporary keys. */
  Token?: string;
  /** ISO 8601, basic or extended. Without an offset it is UTC. */
  Expiration?: string | Date;
}

/** Keys as the credential providers of the AWS SDK spell them. */
export interface AwsSdkKeys {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
  expiration?: Date;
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

/** Keys from `AssumeRoleWithWebIdentity`, or with `source_credentials` from `AssumeRole`. */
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
  /** Who assumes `role_arn`: keys, a function that gives them, or another role. */
  source_credentials?: AwsKeys | AwsSdkKeys | AwsKeysFunction | AwsStsInfo;
  /** For a role that asks for one from its `source_credentials`. */
  external_id?: string;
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
