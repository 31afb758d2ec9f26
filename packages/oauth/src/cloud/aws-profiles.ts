import { OAuthError } from "../errors.js";

/** Parses AWS's INI format into profiles. `where` names the file in errors. */
export function parseProfiles(text: string, where: string): Map<string, Record<string, string>> {
  const profiles = new Map<string, Record<string, string>>();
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
