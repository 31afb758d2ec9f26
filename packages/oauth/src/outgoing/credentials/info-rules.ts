import { createOptionChecker, rule, type Rule, type Rules } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";
import type {
  ApiKeyInfo,
  AwsCredInfo,
  AwsStsInfo,
  AzureInfo,
  BasicInfo,
  CredentialType,
  OAuth2Info,
} from "../types/info.js";

const { either, matching, string } = rule;

/** A settings file gives an id that is all digits as a number. */
const TEXT = matching((value) => typeof value === "string" || Number.isSafeInteger(value), "a string");
const NUMBER = matching((value) => typeof value === "number" || typeof value === "string", "a number");
const TIME = matching((value) => NUMBER.test(value) || value instanceof Date, "a time");
const TEXTS = either(string, rule.listOf(string, "a list of strings"));

const ENDPOINT = {
  token_uri: matching((value) => typeof value === "string" || value instanceof URL, "a URL"),
  headers: rule.object,
  proxy: either(string, rule.oneOf(false)),
};

const BASIC: Rules<BasicInfo> = { user: TEXT, pass: TEXT };

const API_KEY: Rules<ApiKeyInfo> = {
  key: TEXT,
  in: string,
  name: TEXT,
};

const AZURE: Rules<AzureInfo> = {
  account_name: TEXT,
  workspace_id: TEXT,
  id: TEXT,
  shared_key: TEXT,
  service: string,
  sign_headers: TEXTS,
  sign_values: TEXTS,
};

const OAUTH2: Rules<OAuth2Info> = {
  ...ENDPOINT,
  method: string,
  access_token: TEXT,
  token_type: string,
  refresh_token: TEXT,
  id_token: string,
  expires_in: NUMBER,
  expires_on: TIME,
  client_id: TEXT,
  client_secret: TEXT,
  token_endpoint_auth_method: string,
  token_endpoint_auth_signing_alg: string,
  private_key: either(string, rule.object),
  private_key_file: string,
  private_key_id: TEXT,
  certificate: string,
  issuer: string,
  client_assertion_audience: string,
  client_assertion_file: string,
  grant_type: string,
  username: TEXT,
  password: TEXT,
  scope: TEXTS,
  params: rule.object,
  command: TEXTS,
  type: string,
  client_email: string,
  subject: string,
  target_audience: string,
  access_token_key: TEXT,
  refresh_token_key: TEXT,
  expires_in_key: TEXT,
  expires_on_key: TEXT,
  expires_on_format: string,
  expires_on_len: NUMBER,
};

const AWS = {
  ...ENDPOINT,
  AccessKeyId: TEXT,
  SecretAccessKey: TEXT,
  Token: TEXT,
  SessionToken: TEXT,
  Expiration: TIME,
  accessKeyId: TEXT,
  secretAccessKey: TEXT,
  sessionToken: TEXT,
  expiration: TIME,
  service: string,
  region: string,
  default_region: string,
};

const AWS_CRED: Rules<AwsCredInfo & { role_arn: never }> = {
  ...AWS,
  method: string,
  // Passing over the role would sign as the owner of the keys.
  role_arn: matching(() => false, "given to the type aws_sts, with the keys as its source_credentials"),
};

const AWS_STS: Rules<AwsStsInfo> = {
  ...AWS,
  initial_sts_response: string,
  web_identity_token_file: string,
  role_arn: string,
  role_session_name: TEXT,
  duration_seconds: NUMBER,
  external_id: TEXT,
  source_credentials: {
    ...either(rule.object, rule.func),
    get fields() {
      return AWS_STS;
    },
  },
};

/** What providers put beside a token, beside keys and in a client's file. All of these are spread into `info` whole. */
const BESIDE_A_TOKEN =
  /^(expires|expires_at|expiry|expiry_date|(ext|refresh|refresh_token|id_token)_expires_in|not[_-]before(-policy)?|issued_at|created_at|session_state|resource|audience|user_id)$/;
const BESIDE_A_CLIENT =
  /^(auth_uri|redirect_uris|device_authorization_uri|(quota_)?project_id|\w+_x509_cert_url|universe_domain|account)$/;
const BESIDE_KEYS = /^(Code|LastUpdated|Type|Version|RoleArn|[Aa]ccountId|credentialScope|\$source)$/;

const invalid = (message: string) => new OAuthError("InvalidCredentialsException", message);
const check = createOptionChecker(invalid);

const TYPES: Record<CredentialType, Readonly<Record<string, Rule>>> = {
  basic: BASIC,
  api_key: API_KEY,
  azure: AZURE,
  oauth2: OAUTH2,
  aws_cred: AWS_CRED,
  aws_sts: AWS_STS,
};

/** Checks the names and the kinds of value in the `info` of a registration. Its provider reads the values. */
export function checkInfo(type: CredentialType, info: Record<string, unknown>): void {
  const own = Object.entries(info).filter(([name, value]) => value !== "" && !isProvidersOwn(type, info, name));
  check(`register("${type}")`, Object.fromEntries(own), TYPES[type]);
}

function isProvidersOwn(type: CredentialType, info: Record<string, unknown>, name: string): boolean {
  if (type.startsWith("aws_")) return BESIDE_KEYS.test(name) && !("source_credentials" in info);
  if (type !== "oauth2") return false;
  const renamed = [info.access_token_key, info.refresh_token_key, info.expires_in_key, info.expires_on_key];
  const hasToken = Boolean(info.access_token ?? info[String(info.access_token_key)]);
  return renamed.includes(name) || BESIDE_A_CLIENT.test(name) || (hasToken && BESIDE_A_TOKEN.test(name));
}
