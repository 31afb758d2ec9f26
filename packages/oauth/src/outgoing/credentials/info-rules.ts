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

/** The names that a type declares, without those that its index signature lets in. */
type Declared<Info> = { [Name in keyof Info as string extends Name ? never : Name]: unknown };

const { alsoCalled, either, matching, string } = rule;

/** A settings file gives an id that is all digits as a number. */
const TEXT = matching((value) => typeof value === "string" || Number.isSafeInteger(value), "a string");
const NUMBER = matching((value) => typeof value === "number" || typeof value === "string", "a number");
const TIME = matching((value) => NUMBER.test(value) || value instanceof Date, "a time");
const TEXTS = either(string, rule.listOf(string, "a list of strings"));

const ENDPOINT = {
  token_uri: alsoCalled(
    matching((value) => typeof value === "string" || value instanceof URL, "a URL"),
    "token_endpoint",
    "access_token_url",
  ),
  headers: rule.object,
  proxy: either(string, rule.oneOf(false)),
};

const BASIC: Rules<BasicInfo> = { user: alsoCalled(TEXT, "username"), pass: alsoCalled(TEXT, "password") };

const API_KEY: Rules<ApiKeyInfo> = {
  key: alsoCalled(TEXT, "api_key", "value"),
  in: string,
  name: alsoCalled(TEXT, "header"),
};

const AZURE: Rules<AzureInfo> = {
  account_name: alsoCalled(TEXT, "account"),
  workspace_id: TEXT,
  id: TEXT,
  shared_key: alsoCalled(TEXT, "account_key", "key"),
  service: string,
  sign_headers: TEXTS,
  sign_values: TEXTS,
};

const OAUTH2: Rules<Declared<OAuth2Info>> = {
  ...ENDPOINT,
  method: string,
  access_token: TEXT,
  token_type: string,
  refresh_token: TEXT,
  id_token: string,
  expires_in: NUMBER,
  expires_on: TIME,
  client_id: TEXT,
  client_secret: alsoCalled(TEXT, "secret"),
  token_endpoint_auth_method: alsoCalled(string, "auth_method"),
  token_endpoint_auth_signing_alg: alsoCalled(string, "alg", "algorithm"),
  private_key: either(string, rule.object),
  private_key_file: alsoCalled(string, "key_file", "key_filename"),
  private_key_id: alsoCalled(TEXT, "kid", "key_id"),
  certificate: string,
  client_assertion_audience: string,
  client_assertion_file: string,
  grant_type: alsoCalled(string, "grant"),
  username: TEXT,
  password: alsoCalled(TEXT, "pass"),
  scope: TEXTS,
  params: alsoCalled(rule.object, "audience", "resource", "extra_params"),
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
  AccessKeyId: alsoCalled(TEXT, "aws_access_key_id", "access_key"),
  SecretAccessKey: alsoCalled(TEXT, "aws_secret_access_key", "secret_key"),
  Token: alsoCalled(TEXT, "aws_session_token", "security_token"),
  SessionToken: TEXT,
  Expiration: TIME,
  accessKeyId: TEXT,
  secretAccessKey: TEXT,
  sessionToken: TEXT,
  expiration: TIME,
  service: string,
  region: alsoCalled(string, "region_name", "aws_region"),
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
    ...alsoCalled(either(rule.object, rule.func), "master_credentials"),
    get fields() {
      return AWS_STS;
    },
  },
};

/** What providers put beside a token, beside keys and in a client's file. All of these are spread into `info` whole. */
const BESIDE_A_TOKEN =
  /^(expires|expires_at|expiry|expiry_date|(ext|refresh|refresh_token|id_token)_expires_in|not[_-]before(-policy)?|issued_at|created_at|session_state|resource|audience|user_id)$/;
const BESIDE_A_CLIENT =
  /^(auth_uri|redirect_uris|device_authorization_uri|issuer|(quota_)?project_id|\w+_x509_cert_url|universe_domain|account)$/;
const BESIDE_KEYS = /^(Code|LastUpdated|Type|Version|RoleArn|[Aa]ccountId|credentialScope|\$source)$/;

const invalid = (message: string) => new OAuthError("InvalidCredentialsException", message);
const checkStrictly = createOptionChecker({ invalid, unknownNames: "refuse", nullIsAbsent: true });
const checkLoosely = createOptionChecker({ invalid, unknownNames: "warn", nullIsAbsent: true });

const TYPES: Record<CredentialType, [check: typeof checkStrictly, rules: Readonly<Record<string, Rule>>]> = {
  basic: [checkStrictly, BASIC],
  api_key: [checkStrictly, API_KEY],
  azure: [checkStrictly, AZURE],
  oauth2: [checkLoosely, OAUTH2],
  aws_cred: [checkLoosely, AWS_CRED],
  aws_sts: [checkLoosely, AWS_STS],
};

/** Checks the names and the kinds of value in the `info` of a registration. Its provider reads the values. */
export function checkInfo(type: CredentialType, info: Record<string, unknown>): void {
  const [check, rules] = TYPES[type];
  const own = Object.entries(info).filter(([name, value]) => value !== "" && !isProvidersOwn(type, info, name));
  check(`register("${type}")`, Object.fromEntries(own), rules);
}

function isProvidersOwn(type: CredentialType, info: Record<string, unknown>, name: string): boolean {
  if (type.startsWith("aws_")) return BESIDE_KEYS.test(name) && !("source_credentials" in info);
  if (type !== "oauth2") return false;
  const renamed = [info.access_token_key, info.refresh_token_key, info.expires_in_key, info.expires_on_key];
  const hasToken = Boolean(info.access_token ?? info[String(info.access_token_key)]);
  return renamed.includes(name) || BESIDE_A_CLIENT.test(name) || (hasToken && BESIDE_A_TOKEN.test(name));
}
