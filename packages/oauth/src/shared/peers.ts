import { codeOf, messageOf } from "@kc/internal";
import { OAuthError } from "./errors.js";

/** Loads the optional peer `name`, which `user` needs. */
export async function importPeer<Module>(name: string, user: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (cause) {
    const message = codeOf(cause)?.endsWith("MODULE_NOT_FOUND")
      ? `${user} needs ${name}. Run: npm install ${name}`
      : `${user} needs ${name}, which failed to load: ${messageOf(cause)}. In a bundle, add --external:${name}`;
    throw new OAuthError("MissingDependencyException", message, { cause });
  }
}
