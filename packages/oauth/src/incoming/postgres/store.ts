import { isRecord, messageOf, rule, type Query, type Rules } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";
import { checkOptions, invalidOption } from "../../shared/options.js";
import { isEmpty, openers, storeUnavailable, type Change, type OpenStore, type StoreContext } from "../grants/store.js";
import type { GrantStore } from "../core/types.js";
import { connect, QUICK_MS, within } from "./database.js";
import { Follower } from "./follower.js";
import { Schema } from "./schema.js";

/** Polling doubles as the proof that the database is there, and works through poolers, as LISTEN does not. */
const POLL_MS = 200;

const UNREADABLE = "The grants database cannot be read.";
const UNCONFIRMED = "The grants database did not confirm the change. It is safe to send it again.";

export interface PostgresStoreOptions {
  /** As pg reads it, TLS settings included. */
  connectionString: string;
  /** Created on first use. Services with different schemas have different grants. @default "kc_oauth" */
  schema?: string;
  /** Milliseconds without word from the database after which no grant counts. At least 1,000. @default 10_000 */
  maxStaleness?: number;
}

const RULES: Rules<PostgresStoreOptions> = {
  connectionString: rule.string,
  schema: {
    ...rule.matching(
      (name) => typeof name === "string" && /^[a-z_]\w{0,62}$/i.test(name),
      "a name of up to 63 letters, digits and underscores",
    ),
    quotesText: true,
  },
  maxStaleness: rule.integer(1000),
};

/**
 * Keeps grants in PostgreSQL, for every machine that has this database. It connects when `createAccessControl` is given
 * it, and refuses a standby.
 *
 * @example
 * const store = createPostgresStore({ connectionString: "postgres://kc@db.example.com/kc" });
 * const access = await createAccessControl({ store });
 */
export function createPostgresStore(options: PostgresStoreOptions): GrantStore {
  const checked: Partial<PostgresStoreOptions> = isRecord(options)
    ? checkOptions("createPostgresStore", options, RULES)
    : {};
  const { connectionString, schema = "kc_oauth", maxStaleness = 10_000 } = checked;
  if (!connectionString?.trim()) {
    throw invalidOption("createPostgresStore needs { connectionString }, such as postgres://user@host/database.");
  }

  let opening: Promise<OpenStore> | undefined;
  const close = async () => (await opening?.catch(() => undefined))?.close();
  const store: GrantStore = { kind: "postgres", close, [Symbol.asyncDispose]: close };
  openers.set(store, (context) => {
    if (opening) throw invalidOption("This store has been used. Give each access control one of its own.");
    opening = open({ connectionString: connectionString.trim(), schema, maxStaleness }, context);
    // A start that failed may be tried again.
    opening.catch(() => (opening = undefined));
    return opening;
  });
  return store;
}

async function open(
  options: Required<PostgresStoreOptions>,
  { table, seed, logger }: StoreContext,
): Promise<OpenStore> {
  const database = await connect(options.connectionString);
  const schema = new Schema(options.schema);
  const follower = new Follower(database, schema, table);
  let isNew: boolean;
  try {
    isNew = await database.transaction((query) => schema.ensure(query, seed));
    await follower.catchUp();
  } catch (cause) {
    await database.close();
    if (cause instanceof OAuthError) throw cause;
    // The driver's complaint about a malformed address holds the address, password and all.
    const details = cause instanceof TypeError ? {} : { cause };
    const message = `Cannot open the grants in PostgreSQL: ${messageOf(cause)}.`;
    throw new OAuthError("GrantStoreUnavailableException", message, details);
  }

  let closing: Promise<void> | undefined;
  let isFailing = false;
  /** Whether a change has failed since the database last answered a poll. */
  let hasLostChange = false;
  const timer = setTimeout(() => void poll(), POLL_MS).unref();
  async function poll(): Promise<void> {
    try {
      await follower.catchUp();
      if (isFailing) logger.info("The grants database is back");
      isFailing = hasLostChange = false;
    } catch (error) {
      const message = "Cannot read the grants database, and grants will stop counting [ After: {} ms ] [ Cause: {} ]";
      if (!isFailing && !closing) logger.error(message, options.maxStaleness, messageOf(error));
      isFailing = true;
    }
    if (!closing) timer.refresh();
  }

  const isCurrent = () => !closing && performance.now() - follower.confirmedAt <= options.maxStaleness;

  async function write<Planned extends Change>(plan: () => Planned, query: Query): Promise<Planned> {
    await schema.lock(query);
    await follower.catchUp();
    const planned = plan();
    await schema.delete(query, planned.removed);
    await schema.insert(query, planned.added);
    if (!isEmpty(planned)) await schema.pruneChanges(query);
    return planned;
  }

  return {
    isNew,
    isCurrent,
    async refresh() {
      if (isFailing && !isCurrent()) throw storeUnavailable(UNREADABLE);
      await within(QUICK_MS, follower.catchUp()).catch(unavailable(UNREADABLE));
    },
    async commit(plan) {
      // Changes take turns, so in an outage each would otherwise wait out the timeouts of all those before it.
      if (isFailing && (hasLostChange || !isCurrent())) throw storeUnavailable(UNCONFIRMED);
      const change = await database
        .transaction((query) => write(plan, query))
        .catch((cause: unknown) => {
          hasLostChange = true;
          return unavailable(UNCONFIRMED)(cause);
        });
      // The change is durable even if the database is lost now, and then a revocation must still hold here.
      await follower.catchUp().catch(() => change.removed.forEach(({ id }) => table.delete(id)));
      return change;
    },
    close(changes = Promise.resolve()) {
      clearTimeout(timer);
      const disconnect = () => database.close();
      return (closing ??= within(QUICK_MS, changes).then(disconnect, disconnect));
    },
  };
}

/** The driver's words name hosts and roles, so they go in the cause and not to the caller. */
function unavailable(message: string): (cause: unknown) => never {
  return (cause) => {
    throw cause instanceof OAuthError && cause.statusCode ? cause : storeUnavailable(message, { cause });
  };
}
