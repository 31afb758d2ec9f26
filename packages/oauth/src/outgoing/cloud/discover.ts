import { invalidOption } from "../../shared/options.js";
import { internals } from "../credentials/create.js";
import type { Credentials } from "../types/credentials.js";
import { searchAws } from "./aws.js";
import { searchAzure } from "./azure.js";
import { searchGoogle } from "./google.js";
import { Machine } from "./machine.js";
import { Search } from "./search.js";
import type { DiscoverOptions, Discovery } from "./types.js";

const SEARCHERS = { aws: searchAws, google: searchGoogle, azure: searchAzure };

/**
 * Registers the cloud credentials that this machine offers. A source that is missing is only reported, and one that is
 * set up wrongly is an error.
 *
 * @example
 * const { found, skipped } = await discover(credentials, { clouds: ["aws"] });
 * if (found.length === 0) console.table(skipped);
 */
export async function discover(credentials: Credentials, options: DiscoverOptions = {}): Promise<Discovery> {
  const inner = internals.get(credentials);
  if (!inner) throw invalidOption("discover needs what createCredentials returns.");
  inner.context.signal.throwIfAborted();
  const machine = new Machine(options, inner.context);
  const searches = machine.clouds.map(async (cloud) => {
    const search = new Search(cloud, inner, machine);
    await SEARCHERS[cloud](search);
    return search.report;
  });
  // Nothing is left running when one cloud's settings are refused.
  await Promise.allSettled(searches);
  const reports = await Promise.all(searches);
  return { found: reports.flatMap(({ found }) => found), skipped: reports.flatMap(({ skipped }) => skipped) };
}
