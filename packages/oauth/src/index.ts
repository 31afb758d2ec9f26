export type { AwsKeys, AwsSdkKeys } from "./aws/keys.js";
export { signAwsV4, type AwsRequest, type AwsSignature, type AwsSigningOptions } from "./aws/sigv4.js";
export { createCredentials } from "./credentials/create.js";
export { OAuthError, type OAuthErrorCode } from "./errors.js";
export type { Credentials, CredentialsOptions, RegisteredCredentials } from "./types/credentials.js";
export type {
  ApiKeyInfo,
  AwsCredInfo,
  AwsKeysFunction,
  AwsStsInfo,
  AzureInfo,
  BasicInfo,
  CredentialInfo,
  CredentialType,
  OAuth2Info,
  TokenFunction,
  TokenReply,
} from "./types/info.js";
export type {
  ClientSpec,
  DeviceCode,
  DeviceFlowOptions,
  LoginFlowOptions,
  LoginOverrides,
  LoginResult,
} from "./types/login.js";
