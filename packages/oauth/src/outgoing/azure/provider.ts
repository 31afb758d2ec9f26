import type { AuthRequest } from "@kc/http-client";
import { nodeCrypto } from "@kc/internal";
import type { Provider } from "../core/provider.js";
import type { Fields } from "../input/fields.js";
import { stringToSign, type AzureService } from "./string-to-sign.js";

export const STORAGE_VERSION = "2023-11-03";

const SERVICES: readonly AzureService[] = ["storage", "table", "monitor"];
const BASE64 = /^([A-Za-z\d+/]{4})*([A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/;

export function azureProvider(info: Fields): Provider {
  const account = info.requiredToken(info.spelling("account_name", "workspace_id", "id")).replace(/-secondary$/, "");
  const encodedKey = info.requiredToken("shared_key");
  if (!BASE64.test(encodedKey)) throw info.invalid("shared_key", "must be base64, as the portal shows it");
  const key = Buffer.from(encodedKey, "base64");
  const stated = info.oneOf("service", SERVICES) ?? (info.has("workspace_id") ? "monitor" : undefined);
  const [signHeaders, signValues] = ["sign_headers", "sign_values"].map((name) =>
    info.list(name)?.map((header) => header.trim().toLowerCase()),
  );

  return {
    authorize(request) {
      const { method, path, headers } = request;
      const service = SERVICES.find((name) => name === request.service) ?? stated ?? serviceOf(request);
      headers["x-ms-date"] ??= new Date().toUTCString();
      if (service !== "monitor") headers["x-ms-version"] ??= STORAGE_VERSION;
      const signing = { service, account, signHeaders, signValues };
      const text = stringToSign({ method, path, headers: new Map(Object.entries(headers)) }, signing);
      headers.authorization = `SharedKey ${account}:${nodeCrypto().createHmac("sha256", key).update(text).digest("base64")}`;
    },
  };
}

function serviceOf({ url, headers }: AuthRequest): AzureService {
  if (url.hostname.includes(".ods.opinsights.") || "log-type" in headers) return "monitor";
  return url.hostname.split(".")[1] === "table" ? "table" : "storage";
}
