import type { OAuthClient, TokenReply } from "./info.js";

/** An OAuth client, as its provider describes it. */
export interface ClientSpec extends OAuthClient {
  client_id: string;
  token_uri: string;
  /** For the browser flow. */
  auth_uri?: string;
  /** For the browser flow. The first on loopback is used. One with no port gets a free one. */
  redirect_uris?: string | readonly string[];
  /** For the device flow. @default from the OpenID discovery document above `token_uri` */
  device_authorization_uri?: string;
  /** It is the `aud` of assertions, and in the browser flow the reply's `iss` must equal it. @default `iss` must be the issuer of the endpoints */
  issuer?: string;
  [other: string]: unknown;
}

/** Bare, inside one key as in Google's download, or absent or empty to read the file that `KX_OAUTH2_CLIENT_JSON` names. */
export type ClientSource = ClientSpec | Record<string, ClientSpec> | null | undefined;

/** Further parameters of the authorization request. */
export interface LoginOverrides {
  /** @default "openid" */
  scope?: string | readonly string[];
  redirect_uri?: string;
  [parameter: string]: string | number | readonly string[] | undefined;
}

export interface FlowOptions {
  /** Whose tokens these will be. @default "" */
  tenant?: string;
  /** Milliseconds that the user has. @default 300_000 in a browser, and the code's own life for a device */
  timeout?: number;
  /** Aborting it rejects the flow with the signal's reason. */
  signal?: AbortSignal;
  /** Shows the user what to do. @default writes to standard error */
  print?: (message: string) => void;
}

export interface LoginFlowOptions extends FlowOptions {
  /** Opens the sign-in page, or `false` only to print its URL. @default `BROWSER`, or the system's browser */
  open?: ((url: string) => unknown) | false;
  /** The address to listen on, such as `0.0.0.0` in a container. @default loopback */
  listenHost?: string;
}

export interface DeviceFlowOptions extends FlowOptions {
  /** Gets the code, for a program that shows it in its own way. */
  onCode?: (code: DeviceCode) => unknown;
}

export interface DeviceCode {
  userCode: string;
  verificationUri: string;
  /** With the code filled in, if the provider offers that. */
  verificationUriComplete: string | undefined;
  expiresAt: Date;
}

export interface LoginResult {
  tenant: string;
  response: TokenReply;
}
