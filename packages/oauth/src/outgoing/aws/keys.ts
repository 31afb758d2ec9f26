import type { Fields } from "../input/fields.js";
import { parseInstant } from "../input/instant.js";
import type { Lease } from "../core/renewing.js";
import type { AwsKeys } from "../types/info.js";

export function readKeys(fields: Fields): Lease<AwsKeys> {
  const value = {
    AccessKeyId: fields.requiredToken(fields.spelling("AccessKeyId", "accessKeyId")),
    SecretAccessKey: fields.requiredText(fields.spelling("SecretAccessKey", "secretAccessKey")).trim(),
    Token: fields.token(fields.spelling("Token", "SessionToken", "sessionToken")),
  };
  const name = fields.spelling("Expiration", "expiration");
  if (!fields.has(name)) return { value };
  const expiresAt = parseInstant(fields.raw(name), "utc");
  if (expiresAt === undefined)
    throw fields.invalid(name, "must be a time such as 2030-01-31T12:00:00Z or 20300131T120000Z");
  return { value, expiresAt };
}
