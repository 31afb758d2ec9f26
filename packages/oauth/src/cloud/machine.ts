import { homedir } from "node:os";
import { log, type Logger } from "@kc/log";
import { parseDomain } from "../credentials/domain.js";
import { Fields, readOptions } from "../input/fields.js";
import type { Command } from "../tokens/command.js";
import type { Cloud, DiscoverOptions } from "./types.js";

export const clouds: readonly Cloud[] = ["aws", "google", "azure"];

type Named<Option extends keyof DiscoverOptions, Value> = Partial<
  Record<keyof Required<DiscoverOptions>[Option], Value>
>;

/** The checked options of one `discover`, and the variables of the machine. */
export class Machine {
  readonly clouds: readonly Cloud[];
  readonly env: Record<string, string | undefined>;
  readonly variables: Fields;
  readonly home: string | undefined;
  readonly timeout: number;
  readonly logger: Logger;
  readonly addresses: Named<"addresses", string | false>;
  readonly commands: Named<"commands", Command | false>;
  readonly domains: Named<"domains", string[]>;
  readonly azureResources: Record<string, string[]> | undefined;

  constructor(options: DiscoverOptions) {
    const names = ["clouds", "env", "timeout", "addresses", "commands", "domains", "azureResources", "logger"];
    const fields = readOptions(options, "discover", names);
    const chosen = fields.list("clouds") ?? clouds;
    if (!chosen.every((name) => clouds.includes(name as Cloud))) {
      throw fields.invalid("clouds", `must be among ${clouds.join(", ")}`);
    }
    this.clouds = clouds.filter((cloud) => chosen.includes(cloud));
    this.env = options.env ?? process.env;
    this.variables = new Fields(this.env, "InvalidCredentialsException", "the environment");
    this.home = this.variable("HOME") ?? this.variable("USERPROFILE") ?? (options.env ? undefined : systemHome());
    this.timeout = fields.duration("timeout", 1) ?? 2000;
    this.logger = options.logger ?? log;

    const services = ["awsInstance", "awsContainer", "awsSts", "google", "azure"];
    this.addresses = readEach(
      fields,
      "addresses",
      services,
      (given, name) => isOn(given, name) && given.requiredUrl(name),
    );
    this.commands = readEach(
      fields,
      "commands",
      ["gcloud", "az"],
      (given, name) => isOn(given, name) && readWords(given, name),
    );
    this.domains = readEach(fields, "domains", ["aws", "google", "azureStorage"], readDomains);
    this.azureResources = options.azureResources && readEach(fields, "azureResources", undefined, readDomains);
  }

  /** Undefined when it is unset or blank. */
  variable(name: string): string | undefined {
    return this.env[name]?.trim() || undefined;
  }
}

/** A container may run as a user who has no home. */
function systemHome(): string | undefined {
  try {
    return homedir();
  } catch {
    return undefined;
  }
}

function readEach<Value>(
  options: Fields,
  option: string,
  names: string[] | undefined,
  read: (given: Fields, name: string) => Value,
): Record<string, Value> {
  const given = new Fields(options.raw(option) ?? {}, "InvalidOptionException", `the option ${option} of discover`);
  if (names) given.allowOnly(names);
  const present = Object.keys(given.all).filter((name) => given.all[name] !== undefined);
  return Object.fromEntries(present.map((name) => [name, read(given, name)]));
}

const isOn = (given: Fields, name: string) => given.raw(name) !== false;

function readWords(given: Fields, name: string): [string, ...string[]] {
  const [first, ...rest] = given.list(name) ?? [];
  return first ? [first, ...rest] : given.missing(name);
}

function readDomains(given: Fields, name: string): string[] {
  const domains = readWords(given, name);
  domains.forEach((domain) => parseDomain(domain));
  return domains;
}
