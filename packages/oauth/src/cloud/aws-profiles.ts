import { existsSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { OAuthError } from "../errors.js";
import { readTextFile } from "../input/text-file.js";
import type { Machine } from "./machine.js";

export type Profiles = Map<string, Record<string, string>>;

/** Parses AWS's INI format into profiles. `where` names the file in errors. */
function parseProfiles(text: string, where: string): Profiles {
  const profiles: Profiles = new Map();
  let profile: Record<string, string> | undefined;
  for (const [index, written] of text.split(/\r\n|\r|\n/).entries()) {
    const line = written.split(/(?:^|\s)[#;]/, 1)[0]!.trim();
    if (line === "") continue;
    const equals = line.indexOf("=");
    if (line.startsWith("[") && line.endsWith("]")) {
      const name = unquote(
        line
          .slice(1, -1)
          .trim()
          .replace(/^profile\s+/, ""),
      );
      profile = profiles.get(name) ?? {};
      profiles.set(name, profile);
    } else if (profile && equals > 0) {
      profile[line.slice(0, equals).trim().toLowerCase()] = unquote(line.slice(equals + 1));
    } else {
      // Skipping the line could file the keys below a damaged heading under the profile above it.
      const expected = profile ? "'name = value' or '[profile]'" : "'[profile]', such as [default]";
      throw new OAuthError("InvalidConfigFileException", `Line ${index + 1} of ${where} should be ${expected}.`);
    }
  }
  return profiles;
}

function unquote(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/, "$2");
}

/** The profiles of a file in ~/.aws, or wherever its variable says. Undefined when there is no such file. */
export function readProfiles(machine: Machine, name: "credentials" | "config"): Profiles | undefined {
  const { home } = machine;
  const named = machine.variable(name === "config" ? "AWS_CONFIG_FILE" : "AWS_SHARED_CREDENTIALS_FILE");
  const path = named?.replace(/^~(?=[\\/])/, (tilde) => home ?? tilde) ?? (home && join(home, ".aws", name));
  if (!path || !existsSync(path)) return undefined;
  const where = `the AWS ${name} file ${path}`;
  // Tools set the variable to /dev/null to mean "no file".
  return path === devNull ? undefined : parseProfiles(readTextFile(path, "InvalidConfigFileException", where), where);
}
