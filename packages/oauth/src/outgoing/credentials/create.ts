import type { AuthRequest } from "@kc/http-client";
import { rule, type Rules } from "@kc/internal";
import { awsCredProvider, awsFunctionProvider, awsStsProvider } from "../aws/provider.js";
import { azureProvider } from "../azure/provider.js";
import { ConfigFile } from "../client-file/file.js";
import { configFileProvider } from "../client-file/provider.js";
import { OAuthError } from "../../shared/errors.js";
import { CONNECTION_RULES } from "../../shared/connection.js";
import { checkOptions, MARGIN } from "../../shared/options.js";
import { Fields } from "../input/fields.js";
import { showUrl } from "../input/redact.js";
import { signInWithBrowser } from "../login/browser-flow.js";
import { readClient, type Client } from "../login/client.js";
import { signInWithDevice } from "../login/device-flow.js";
import { BROWSER_RULES, DEVICE_RULES } from "../login/flow.js";
import { audienceProvider, loginProvider } from "../login/providers.js";
import { oauth2Provider, tokenFunctionProvider } from "../tokens/oauth2.js";
import type { Credentials, CredentialsOptions } from "../types/credentials.js";
import type { AwsKeysFunction, CredentialType, TokenFunction, TokenReply } from "../types/info.js";
import type { ClientSource, LoginResult } from "../types/login.js";
import { Context } from "../core/context.js";
import { apiKeyProvider, basicProvider } from "./fixed.js";
import type { Provider } from "../core/provider.js";
import { placeOf, Registry, type Place } from "./registry.js";
import { checkInfo } from "./info-rules.js";
import { isSigned } from "./signed-url.js";

const RULES: Rules<CredentialsOptions> = {
  renewEarly: MARGIN,
  timeout: rule.duration(1),
  ...CONNECTION_RULES,
};
const CONFIG_FILE_RULES = { tenant: rule.string };
const TOKEN_RULES = {
  tenant: rule.matching((name) => typeof name === "string" || Number.isSafeInteger(name), "a string"),
};

const PROVIDERS: Record<CredentialType, (info: Fields, context: Context, domain: string) => Provider> = {
  basic: basicProvider,
  api_key: apiKeyProvider,
  oauth2: oauth2Provider,
  aws_cred: awsCredProvider,
  aws_sts: awsStsProvider,
  azure: azureProvider,
};

/** What `discover` needs of a set of credentials, beyond its public members. */
export interface Internals {
  context: Context;
  /** Registers, unless the application has registered its own there. It returns whether it did. */
  offer(type: CredentialType, domain: string, tenant: string, info: unknown): boolean;
}

export const internals = new WeakMap<Credentials, Internals>();

function createProvider(type: CredentialType, info: unknown, context: Context, domain: string): Provider {
  if (typeof type !== "string" || !Object.hasOwn(PROVIDERS, type)) {
    const message = `There is no type of credentials '${String(type)}'. The types are ${Object.keys(PROVIDERS).join(", ")}.`;
    throw new OAuthError("InvalidCredentialsException", message);
  }
  if (typeof info === "function") {
    if (type === "oauth2") return tokenFunctionProvider(info as TokenFunction, context, domain);
    if (type.startsWith("aws_")) return awsFunctionProvider(info as AwsKeysFunction, context, domain);
  }
  const fields = new Fields(info, "InvalidCredentialsException", `the ${type} credentials for ${domain}`);
  checkInfo(type, fields.all);
  return PROVIDERS[type](fields, context, domain);
}

function parseTarget(url: string | URL): URL {
  const parsed = URL.parse(String(url));
  if (parsed?.protocol === "http:" || parsed?.protocol === "https:") return parsed;
  throw new OAuthError("InvalidOptionException", "token needs a URL that starts with https:// or http://.");
}

/**
 * Makes a set of credentials, from which each outgoing request gets the ones registered for its URL and tenant.
 *
 * @example
 * const credentials = createCredentials();
 * credentials.register("oauth2", "api.example.com", "", { token_uri, client_id, client_secret });
 * const client = createClient({ auth: credentials });
 */
export function createCredentials(options: CredentialsOptions = {}): Credentials {
  const context = new Context(checkOptions("createCredentials", options, RULES));
  const registry = new Registry();
  const sentBy = new WeakMap<AuthRequest, Provider>();

  function add(type: CredentialType, place: Place, provider: Provider): void {
    if (context.signal.aborted) provider.release?.();
    context.signal.throwIfAborted();
    registry.add(type, place, provider);
  }

  /** A request that names a tenant means to be someone. A redirect may still lead it to a host that wants no one. */
  function checkTenant({ url, tenant, headers }: AuthRequest): void {
    if (tenant === "") return;
    const needsNone = headers.authorization !== undefined || isSigned(url) || !registry.covers(url);
    if (needsNone && registry.hasTenant(tenant)) return;
    const message = `Nothing is registered for ${showUrl(url)} and the tenant '${tenant}'. See listRegistered().`;
    throw new OAuthError("CredentialsNotFoundException", message);
  }

  function register(type: CredentialType, place: Place, info: unknown): void {
    add(type, place, createProvider(type, info, context, place.domain));
  }

  async function signIn(
    place: Place,
    spec: ClientSource,
    flow: (client: Client) => Promise<TokenReply>,
  ): Promise<LoginResult> {
    const client = readClient(spec, context);
    const response = await context.track(flow(client));
    add("oauth2", place, loginProvider(client, response, context, place.domain));
    return { tenant: place.tenant, response };
  }

  function close(): Promise<void> {
    registry.clear();
    return context.close();
  }

  const credentials: Credentials = {
    register: (type, domain, tenant, info) => register(type, placeOf(domain, tenant), info),
    registerConfigFile(domain, path, options = {}) {
      const { tenant } = checkOptions("registerConfigFile", options, CONFIG_FILE_RULES);
      add("oauth2", placeOf(domain, tenant), configFileProvider(new ConfigFile(path), context));
    },
    deregister: (domain, tenant) => registry.remove(placeOf(domain, tenant)),
    listRegistered: () => registry.list(),

    anyOrigin: true,
    authorize(request) {
      context.signal.throwIfAborted();
      const { main, supplementary } = registry.find(request.url, request.tenant);
      if (!main && !supplementary) return checkTenant(request);
      if (isSigned(request.url)) return;
      // The key goes first, because a signature covers it.
      void supplementary?.authorize(request);
      if (!main || request.headers.authorization !== undefined) return;
      sentBy.set(request, main);
      return main.authorize(request);
    },
    onUnauthorized: (request) => sentBy.get(request)?.refused?.(request) ?? false,

    async token(url, options = {}) {
      context.signal.throwIfAborted();
      const tenant = String(checkOptions("token", options, TOKEN_RULES).tenant ?? "");
      const target = parseTarget(url);
      const { main } = registry.find(target, tenant);
      if (main?.token) return main.token();
      const message = `No bearer token is registered for ${showUrl(target)} and the tenant '${tenant}'. See listRegistered().`;
      throw new OAuthError("CredentialsNotFoundException", message);
    },

    async startLoginFlow(domain, spec, overrides, given = {}) {
      const options = checkOptions("startLoginFlow", given, BROWSER_RULES);
      return signIn(placeOf(domain, options.tenant), spec, (client) =>
        signInWithBrowser(client, overrides, options, context),
      );
    },
    async startDeviceFlow(domain, spec, overrides, given = {}) {
      const options = checkOptions("startDeviceFlow", given, DEVICE_RULES);
      return signIn(placeOf(domain, options.tenant), spec, (client) =>
        signInWithDevice(client, overrides, options, context),
      );
    },
    async grantAudience(audience, baseUrl, spec, login) {
      context.signal.throwIfAborted();
      const place = placeOf(baseUrl, login?.tenant);
      const granting = audienceProvider(audience, readClient(spec, context), login, context);
      const { provider, response } = await context.track(granting);
      add("oauth2", place, provider);
      return { tenant: place.tenant, response };
    },

    close,
    [Symbol.asyncDispose]: close,
  };
  internals.set(credentials, {
    context,
    offer(type, domain, tenant, info) {
      const place = { ...placeOf(domain, tenant), isDiscovered: true };
      if (registry.hasOwn(place)) return false;
      register(type, place, info);
      return true;
    },
  });
  return credentials;
}
