import { codeOf, messageOf } from "@kc/internal";
import type { Credentials } from "../types/credentials.js";
import type { CredentialInfo, CredentialType } from "../types/info.js";
import type { Machine } from "./machine.js";
import type { Cloud, CloudSource, Discovery } from "./types.js";

/** Thrown for a source that this machine does not have, as against one that is set up wrongly. */
export class Absent extends Error {}

/** A service or command that does not answer is the ordinary case away from its cloud. */
export function absent(error: unknown): never {
  throw new Absent(messageOf(error).replace(/^Cannot get a token: /, ""));
}

/** Reads variables that belong together: none of them means absent, and some of them a mistake. */
export function readPair(machine: Machine, ...names: [string, string]): [string, string] {
  const [first, second] = names.map((name) => machine.variable(name));
  if (first && second) return [first, second];
  if (!first && !second) throw new Absent(`${names.join(" and ")} are not set.`);
  const [set, unset] = first ? names : names.toReversed();
  throw new Error(`${set} is set, but ${unset} is not.`);
}

interface Target {
  domains: readonly string[];
  tenant?: string;
  resource?: string;
}

export type Offer = <Type extends CredentialType>(type: Type, target: Target, info: CredentialInfo[Type]) => void;

/** Offers what it finds, or throws. */
export type Finder = (offer: Offer) => void | Promise<void>;

/** The search of one cloud, and its report. */
export class Search {
  readonly machine: Machine;
  readonly report: Discovery = { found: [], skipped: [] };
  readonly #cloud: Cloud;
  readonly #credentials: Credentials;

  constructor(cloud: Cloud, credentials: Credentials, machine: Machine) {
    this.#cloud = cloud;
    this.#credentials = credentials;
    this.machine = machine;
  }

  /**
   * Takes the first source that is there. One that is set up wrongly also ends the search, since going on would act as
   * someone other than the operator meant.
   */
  async firstOf(finders: Partial<Record<CloudSource, Finder>>): Promise<void> {
    let ended: string | undefined;
    for (const [source, find] of Object.entries(finders) as [CloudSource, Finder][]) {
      if (ended) {
        this.skip(source, ended);
        continue;
      }
      const outcome = await this.attempt(source, find);
      if (outcome === "found") ended = `Not tried, as ${source} comes first.`;
      if (outcome === "faulty") ended = `Not tried, as ${source} comes first and is set up wrongly.`;
    }
  }

  async attempt(source: CloudSource, find: Finder): Promise<"found" | "absent" | "faulty"> {
    try {
      await find((type, { domains, tenant = "", resource }, info) => {
        for (const domain of domains) this.#credentials.register(type, domain, tenant, info);
        this.report.found.push({
          cloud: this.#cloud,
          source,
          tenant,
          domains: [...domains],
          ...(resource && { resource }),
        });
      });
      return "found";
    } catch (error) {
      if (codeOf(error) === "CredentialsClosedException") throw error;
      this.skip(source, messageOf(error));
      if (error instanceof Absent) return "absent";
      const message = "Cloud credentials are set up wrongly [ Cloud: {} ] [ Source: {} ] [ Reason: {} ]";
      this.machine.logger.warn(message, this.#cloud, source, messageOf(error));
      return "faulty";
    }
  }

  skip(source: CloudSource, reason: string): void {
    this.report.skipped.push({ cloud: this.#cloud, source, reason });
  }
}
