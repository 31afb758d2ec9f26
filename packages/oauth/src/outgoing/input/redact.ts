const MAX_LENGTH = 500;

/** Makes another party's words fit for an error: one short line, without the given secrets or anything like a token. */
export function redact(text: string, secrets: readonly (string | undefined)[] = []): string {
  const spellings = secrets
    .filter((secret): secret is string => Boolean(secret))
    .flatMap((secret) => [secret, formEncode(secret), JSON.stringify(secret).slice(1, -1)])
    .sort((a, b) => b.length - a.length);
  const line = spellings
    .reduce((result, secret) => hide(result, secret), text)
    .replace(/[\w+=-]{40,}[\w.+/=-]*|eyJ[\w.-]{10,}/g, "***")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return line.length > MAX_LENGTH ? `${line.slice(0, MAX_LENGTH)}…` : line;
}

/** A very short secret is hidden only where it stands alone, or it would eat the words around it. */
function hide(text: string, secret: string): string {
  if (secret.length > 3) return text.replaceAll(secret, "***");
  return text.replace(new RegExp(`(?<!\\w)${secret.replace(/\W/g, "\\$&")}(?!\\w)`, "g"), "***");
}

export function formEncode(text: string): string {
  return new URLSearchParams({ "": text }).toString().slice(1);
}

/** A URL without its user name and query, where secrets travel. */
export function showUrl(url: string | URL): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}
