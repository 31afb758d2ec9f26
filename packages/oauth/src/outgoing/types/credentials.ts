import type { Auth } from "@kc/http-client";
import type { ConnectionOptions } from "../../shared/connection.js";
import type { CredentialInfo, CredentialType } from "./info.js";
import type { ClientSource, DeviceFlowOptions, LoginFlowOptions, LoginOverrides, LoginResult } from "./login.js";

export interface CredentialsOptions extends ConnectionOptions {
  /** Milliseconds before expiry at which a token is renewed, but never before half its life. @default 300_000 */
  renewEarly?: number;
  /** Milliseconds for a token endpoint, a command or a function to answer. @default 30_000 */
  timeout?: number;
}

/** A registration, without its secrets. */
export interface RegisteredCredentials {
  type: CredentialType;
  domain: string;
  tenant: string;
  /** When the token or keys in hand expire, if that is known. */
  expiresAt?: Date;
}

/** Pass it to @kc/http-client as `auth`. */
export interface Credentials extends Required<Auth> {
  /** Replaces what the domain and tenant had, except that an API key and other credentials stand side by side. */
  register<Type extends CredentialType>(type: Type, domain: string, tenant: string, info: CredentialInfo[Type]): void;
  /** Registers the tokens of a KDB.AI client file, and writes new ones back to it. */
  registerConfigFile(domain: string, path: string | URL, options?: { tenant?: string }): void;
  /** Returns whether there was anything to remove. */
  deregister(domain: string, tenant?: string): boolean;
  listRegistered(): RegisteredCredentials[];
  /** The bearer token that a request to `url` would carry. */
  token(url: string | URL, options?: { tenant?: string }): Promise<string>;
  /** Signs a user in through a browser, and registers the tokens for `domain`. */
  startLoginFlow(
    domain: string,
    spec?: ClientSource,
    overrides?: LoginOverrides,
    options?: LoginFlowOptions,
  ): Promise<LoginResult>;
  /** Signs a user in with a code that they enter on another device, and registers the tokens for `domain`. */
  startDeviceFlow(
    domain: string,
    spec?: ClientSource,
    overrides?: LoginOverrides,
    options?: DeviceFlowOptions,
  ): Promise<LoginResult>;
  /** Trades a Google sign-in for the ID token that Identity-Aware Proxy wants, and registers it for `baseUrl`. */
  grantAudience(audience: string, baseUrl: string, spec: ClientSource, login: LoginResult): Promise<LoginResult>;
  /** Ends sign-ins and commands, lets a token request finish so that its reply is saved, and forgets everything. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
