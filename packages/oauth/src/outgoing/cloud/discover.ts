import { OAuthError } from "../../shared/errors.js";
import type { Credentials } from "../types/credentials.js";
import { searchAws } from "./aws.js";
import { searchAzure } from "./azure.js";
import { searchGoogle } from "./google.js";
import { Machine } from "./machine.js";
import { Search } from "./search.js";
import type { DiscoverOptions, Discovery } from "./types.js";

const SEARCHERS = { aws: searchAws, google: searchGoogle, azure: searchAzure };

/**
 * Registers the cloud credentials that this machine offers. A source that is missing or faulty is only reported.
 *
 * @example
 * const { found, skipped } = await discover(credentials, { clouds: ["aws"] });
 * if (found.length === 0) console.table(skipped);
 */
export async function discover(credentials: Credentials, options: DiscoverOptions = {}): Promise<Discovery> {
  if (typeof credentials?.register !== "function") {
    throw new OAuthError("InvalidOptionException", "discover needs what createCredentials returns.");
  }
  const machine = new Machine(options);
  const reports = await Promise.all(
    machine.clouds.map(async (cloud) => {
      const search = new Search(cloud, credentials, machine);
      await SEARCHERS[cloud](search);
      return search.report;
    }),
  );
  return { found: reports.flatMap(({ found }) => found), skipped: reports.flatMap(({ skipped }) => skipped) };
}
