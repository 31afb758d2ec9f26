/** Each list is the query parameters that together make a signature, in lower case. */
const SIGNATURES = [
  ["x-amz-signature"],
  ["awsaccesskeyid", "signature"],
  ["key-pair-id", "signature"],
  ["x-goog-signature"],
  ["googleaccessid", "signature"],
  ["sv", "sig"],
];

/** Whether a URL carries its own signature. A store refuses further credentials, or acts as their owner instead. */
export function isSigned(url: URL): boolean {
  if (!/sig/i.test(url.search)) return false;
  const query = new Map([...url.searchParams].map(([name, value]) => [name.toLowerCase(), value]));
  // A number under this name is some other service's own parameter, such as a sigma.
  if (Number.isNaN(Number(query.get("sig") ?? 0))) return true;
  return SIGNATURES.some((signature) => signature.every((name) => query.has(name)));
}
