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
  const names = new Set([...url.searchParams.keys()].map((name) => name.toLowerCase()));
  return SIGNATURES.some((signature) => signature.every((name) => names.has(name)));
}
