/** Each list is the query parameters that together make a signature, in lower case. */
const SIGNATURES = [
  ["x-amz-signature"],
  ["awsaccesskeyid", "signature"],
  ["key-pair-id", "signature"],
  ["x-goog-signature"],
  ["googleaccessid", "signature"],
  ["sv", "sig"],
];

/**
 * Whether a URL carries its own signature. A store refuses further credentials, or acts as their owner instead. A `sig`
 * with nothing beside it gives "probably", since it may also be some other service's own parameter.
 */
export function isSigned(url: URL): boolean | "probably" {
  if (!/sig/i.test(url.search)) return false;
  const query = new Map([...url.searchParams].map(([name, value]) => [name.toLowerCase(), value]));
  if (SIGNATURES.some((signature) => signature.every((name) => query.has(name)))) return true;
  // A number, such as a sigma, is no signature.
  return Number.isNaN(Number(query.get("sig") ?? 0)) && "probably";
}
