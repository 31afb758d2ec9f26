import { basicAuthorization } from "../core/endpoint.js";
import type { Fields } from "../input/fields.js";
import type { Provider } from "../core/provider.js";

export function basicProvider(info: Fields): Provider {
  // Some APIs take a key as the user or as the password, and leave the other empty.
  const textOf = (name: string) => (info.all[name] === "" ? "" : info.requiredText(name));
  const user = textOf("user");
  if (user.includes(":")) throw info.invalid("user", "cannot have a colon");
  const authorization = basicAuthorization(user, textOf("pass"));
  return { authorize: ({ headers }) => void (headers.authorization = authorization) };
}

export function apiKeyProvider(info: Fields): Provider {
  const key = info.requiredToken("key");
  if (info.oneOf("in", ["header", "query"]) === "query") {
    const name = info.token("name") ?? "subscription-key";
    return {
      supplementary: true,
      authorize(request) {
        if (!request.url.searchParams.has(name)) request.setSecretQuery(name, key);
      },
    };
  }
  const name = info.headerName("name") ?? "ocp-apim-subscription-key";
  return { supplementary: name !== "authorization", authorize: ({ headers }) => void (headers[name] ??= key) };
}
