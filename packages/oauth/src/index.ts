export { signAwsV4, type AwsRequest, type AwsSignature, type AwsSigningOptions } from "./outgoing/aws/sigv4.js";
export { createCredentials } from "./outgoing/credentials/create.js";
export type { SigningAlgorithm } from "./shared/algorithms.js";
export { OAuthError, type OAuthErrorCode } from "./shared/errors.js";
export type { Credentials, CredentialsOptions, RegisteredCredentials } from "./outgoing/types/credentials.js";
export type {
  ApiKeyInfo,
  AwsCredInfo,
  AwsKeys,
  AwsKeysFunction,
  AwsSdkKeys,
  AwsStsInfo,
  AzureInfo,
  BasicInfo,
  CredentialInfo,
  CredentialType,
  OAuth2Info,
  TokenFunction,
  TokenReply,
} from "./outgoing/types/info.js";
export type {
  ClientSpec,
  DeviceCode,
  DeviceFlowOptions,
  LoginFlowOptions,
  LoginOverrides,
  LoginResult,
} from "./outgoing/types/login.js";
