import { messageOf } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";
import type { Internals } from "../credentials/create.js";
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
  readonly #internals: Internals;

  constructor(cloud: Cloud, internals: Internals, machine: Machine) {
    this.#cloud = cloud;
    this.#internals = internals;
    this.machine = machine;
  }

  /** Takes the first source that is there. */
  async firstOf(finders: Partial<Record<CloudSource, Finder>>): Promise<void> {
    let first: CloudSource | undefined;
    for (const [source, find] of Object.entries(finders) as [CloudSource, Finder][]) {
      if (first) this.skip(source, `Not tried, as ${first} comes first.`);
      else if (await this.attempt(source, find)) first = source;
    }
  }

  /** Whether the source is there. One that is set up wrongly throws, since going on would act as someone else. */
  async attempt(source: CloudSource, find: Finder): Promise<boolean> {
    try {
      await find((type, { domains: wanted, tenant = "", resource }, info) => {
        const domains = wanted.filter((domain) => this.#internals.offer(type, domain, tenant, info));
        if (domains.length === 0) return this.skip(source, `The application has its own credentials for ${wanted[0]}.`);
        this.report.found.push({ cloud: this.#cloud, source, tenant, domains, ...(resource && { resource }) });
      });
      return true;
    } catch (error) {
      if (error instanceof OAuthError) throw error;
      if (!(error instanceof Absent)) throw new OAuthError("InvalidCredentialsException", messageOf(error));
      this.skip(source, error.message);
      return false;
    }
  }

  skip(source: CloudSource, reason: string): void {
    this.machine.logger.debug(
      "Skipped a source [ Cloud: {} ] [ Source: {} ] [ Reason: {} ]",
      this.#cloud,
      source,
      reason,
    );
    this.report.skipped.push({ cloud: this.#cloud, source, reason });
  }
}
