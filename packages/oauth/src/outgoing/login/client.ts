import { isRecord } from "@kc/internal";
import type { Context } from "../core/context.js";
import { checkRoute } from "../core/endpoint.js";
import { OAuthError } from "../../shared/errors.js";
import { Fields, parseJson } from "../input/fields.js";
import { readTextFile } from "../input/text-file.js";
import { CLIENT_FIELDS, readTokenClient, type TokenClient } from "../tokens/token-client.js";

/** A client that signs users in. Each flow reads its own endpoints from `spec`. */
export interface Client extends TokenClient {
  id: string;
  spec: Fields;
}

const FILE_VARIABLE = "KX_OAUTH2_CLIENT_JSON";

export function readClient(source: unknown, context: Context): Client {
  const spec = isAbsent(source) ? fromFile(context.env[FILE_VARIABLE]?.trim()) : fromObject(source);
  const id = spec.requiredToken("client_id");
  const endpoint = { url: spec.requiredUrl("token_uri") };
  checkRoute(endpoint, context);
  spec.refuseMisspellings([...CLIENT_FIELDS, "device_authorization_uri"]);
  return { ...readTokenClient(spec, endpoint), id, spec };
}

/** Kurl's callers pass an empty dictionary for "use the file". */
function isAbsent(source: unknown): boolean {
  return source == null || (isRecord(source) && Object.keys(source).length === 0);
}

function fromObject(source: unknown): Fields {
  return new Fields(unwrap(source), "InvalidCredentialsException", "the client's spec");
}

function fromFile(path: string | undefined): Fields {
  if (!path) {
    const message = `No OAuth client was given. Pass its spec, or name its JSON file in ${FILE_VARIABLE}.`;
    throw new OAuthError("InvalidCredentialsException", message);
  }
  const [code, where] = ["InvalidConfigFileException", `the client file ${path}`] as const;
  return new Fields(unwrap(parseJson(readTextFile(path, code, where), code, where)), code, where);
}

/** Google's download has everything under `web` or `installed`. Of several clients, the first is used. */
function unwrap(source: unknown): unknown {
  if (!isRecord(source) || "client_id" in source) return source;
  const inner = Object.values(source).filter(isRecord);
  return inner.find((client) => "client_id" in client) ?? inner[0] ?? source;
}
