import { existsSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { OAuthError } from "../../shared/errors.js";
import { readTextFile } from "../input/text-file.js";
import { orAbsent } from "./ask.js";
import type { Machine } from "./machine.js";

/** A setting that is nested under another is named as `sts.endpoint_url`. */
export type Settings = Record<string, string | undefined>;
export type Sections = ReadonlyMap<string, Settings>;

export interface AwsFiles {
  paths: Record<"config" | "credentials", string>;
  /** Both files' profiles. Where both have a setting, that of the credentials file wins. */
  profiles: Sections;
  /** The config file's `[services name]` sections, which move endpoints. */
  services: Sections;
  /** Why a file could not be read. What it would have said of any profile is then unknown. */
  fault: Error | undefined;
}

/** As in the AWS SDK, a stray line of the config file is passed over, but not a damaged heading or a part of an identity. */
const MATTERS = /^\[|]$|^(aws_|role_|source_|credential_|sso_|web_identity_)/i;

export function readAwsFiles(machine: Machine): AwsFiles {
  const [profiles, services] = [new Map<string, Settings>(), new Map<string, Settings>()];
  const paths = { config: pathOf(machine, "config"), credentials: pathOf(machine, "credentials") };
  let fault: Error | undefined;
  for (const file of ["config", "credentials"] as const) {
    try {
      for (const [heading, settings] of readSections(paths[file], file)) {
        const [, kind, written = heading] = /^(profile|services|sso-session)\s([^]*)/.exec(heading) ?? [];
        const name = unquote(written);
        // AWS's tools pass over a section of the config file that lacks the word "profile", unless it is the default.
        const isProfile = kind === "profile" || (!kind && (file === "credentials" || name === "default"));
        if (isProfile) profiles.set(name, { ...profiles.get(name), ...settings });
        else if (kind === "services") services.set(name, settings);
      }
    } catch (error) {
      fault = error as Error;
    }
  }
  return { paths, profiles, services, fault };
}

/** Where the options, the variables or the profile put STS, if not at its usual address. */
export function stsAddress(machine: Machine, { services }: AwsFiles, profile: Settings = {}): string | undefined {
  const given = orAbsent(machine.addresses.awsSts, "addresses.awsSts");
  const isIgnored = machine.variable("AWS_IGNORE_CONFIGURED_ENDPOINT_URLS") ?? profile.ignore_configured_endpoint_urls;
  if (given || isIgnored?.toLowerCase() === "true") return given;
  const moved = machine.variables.url("AWS_ENDPOINT_URL_STS") ?? machine.variables.url("AWS_ENDPOINT_URL");
  return moved ?? services.get(profile.services ?? "")?.["sts.endpoint_url"] ?? profile.endpoint_url;
}

/** A file is in ~/.aws, or wherever its variable says. Tools use /dev/null to mean "no file". */
function pathOf(machine: Machine, name: "credentials" | "config"): string {
  const { home } = machine;
  const named = machine.variable(name === "config" ? "AWS_CONFIG_FILE" : "AWS_SHARED_CREDENTIALS_FILE");
  return named?.replace(/^~(?=[\\/])/, (tilde) => home ?? tilde) ?? (home ? join(home, ".aws", name) : devNull);
}

function readSections(path: string, name: string): Sections {
  if (path === devNull || !existsSync(path)) return new Map();
  const where = `the AWS ${name} file ${path}`;
  return parseSections(readTextFile(path, "InvalidConfigFileException", where), where, name === "config");
}

/** Parses AWS's INI format. `where` names the file in errors. */
function parseSections(text: string, where: string, isConfig: boolean): Sections {
  const sections = new Map<string, Settings>();
  let section: Settings | undefined;
  /** The last setting that had no value. Those indented under it are its own. */
  let parent: { name: string; indent: number } | undefined;
  for (const [index, written] of text.split(/\r\n|\r|\n/).entries()) {
    const line = written.split(/(?:^|\s)[#;]/, 1)[0]!.trim();
    if (line === "") continue;
    const equals = line.indexOf("=");
    if (line.startsWith("[") && line.endsWith("]")) {
      const heading = line.slice(1, -1).trim();
      section = sections.get(heading) ?? {};
      sections.set(heading, section);
      parent = undefined;
    } else if (section && equals > 0) {
      const [name, value] = [line.slice(0, equals).trim().toLowerCase(), unquote(line.slice(equals + 1))];
      const indent = written.search(/\S/);
      if (parent && indent <= parent.indent) parent = undefined;
      if (value !== "") section[parent ? `${parent.name}.${name}` : name] = value;
      else parent ??= { name, indent };
    } else if (!isConfig || MATTERS.test(line)) {
      // Skipping the line could file the keys below a damaged heading under the profile above it.
      const expected = section ? "'name = value' or '[profile]'" : "'[profile]', such as [default]";
      throw new OAuthError("InvalidConfigFileException", `Line ${index + 1} of ${where} should be ${expected}.`);
    }
  }
  return sections;
}

function unquote(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/, "$2");
}
