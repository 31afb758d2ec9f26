import type { Fields } from "../input/fields.js";
import { parseInstant } from "../input/instant.js";
import type { Lease } from "../tokens/renewing.js";

/** Keys as AWS's metadata services spell them. */
export interface AwsKeys {
  AccessKeyId: string;
  SecretAccessKey: string;
  /** The session token of temporary keys. */
  Token?: string;
  /** ISO 8601, basic or extended. Without an offset it is UTC. */
  Expiration?: string | Date;
}

/** Keys as the credential providers of the AWS SDK spell them. */
export interface AwsSdkKeys {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
  expiration?: Date;
}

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
