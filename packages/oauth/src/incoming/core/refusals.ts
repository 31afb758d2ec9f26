import { OAuthError } from "../../shared/errors.js";
import { printable } from "./printable.js";
import type { Action, Principal, Resource } from "./types.js";

export function closedError(): OAuthError {
  return new OAuthError("AccessControlClosedException", "Access control has been closed.", { statusCode: 503 });
}

export function denial(action: Action, resource: Resource | undefined): OAuthError {
  const message =
    action === "system_admin"
      ? "requires admin privilege"
      : `No grant allows ${action} on ${describeResource(resource)}`;
  return new OAuthError("AccessDeniedException", message, { statusCode: 403 });
}

function describeResource(resource: Resource | undefined): string {
  if (resource?.database == null) return "an unnamed database";
  const database = `database ${printable(resource.database)}`;
  return resource.table == null ? database : `table ${printable(resource.table)} of ${database}`;
}

export function describeCaller({ subject, tenant }: Principal): string {
  return tenant === "" ? printable(subject) : `${printable(subject)} of ${printable(tenant)}`;
}
