import { codeOf, messageOf } from "@kc/internal";
import { OAuthError } from "./errors.js";

/** Explains a failed `import()` of an optional peer. Give it to `.catch`, which also tells bundlers that it may fail. */
export const missingPeer =
  (name: string, user: string) =>
  (cause: unknown): never => {
    const message = codeOf(cause)?.endsWith("MODULE_NOT_FOUND")
      ? `${user} needs ${name}. Run: npm install ${name}`
      : `${user} needs ${name}, which failed to load: ${messageOf(cause)}. In a bundle, add --external:${name}`;
    throw new OAuthError("MissingDependencyException", message, { cause });
  };
