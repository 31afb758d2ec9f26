import { messageOf, OAuthError } from "../errors.js";
import { checkNoOthers, checkWholeNumber, invalidOption, printable } from "../server/checks.js";
import { isEmpty, openers, storeUnavailable, type OpenStore, type StoreContext } from "../server/grants/store.js";
import type { GrantStore } from "../server/types.js";
import { connect } from "./database.js";
import { Follower } from "./follower.js";
import { Schema } from "./schema.js";

/** Polling doubles as the proof that the database is there, and works through poolers, as LISTEN does not. */
const pollMs = 200;

export interface PostgresStoreOptions {
  /** As pg reads it, TLS settings included. */
  connectionString: string;
  /** Created on first use. Services with different schemas have different grants. @default "kc_oauth" */
  schema?: string;
  /** Milliseconds without word from the database after which no grant counts. At least 1,000. @default 10_000 */
  maxStaleness?: number;
}

/** Grants shared by every machine that has this database. It connects when `createAccessControl` is given it. */
export function createPostgresStore(options: PostgresStoreOptions): GrantStore {
  const isObject = typeof options === "object" && options !== null;
  if (!isObject || typeof options.connectionString !== "string" || options.connectionString.trim() === "") {
    throw invalidOption("createPostgresStore needs { connectionString }, such as postgres://user@host/database.");
  }
  const { connectionString, schema = "kc_oauth", maxStaleness = 10_000, ...others } = options;
  checkNoOthers("createPostgresStore", others);
  checkWholeNumber("maxStaleness", maxStaleness, 1000);
  if (typeof schema !== "string" || !/^[a-z_]\w{0,62}$/i.test(schema)) {
    throw invalidOption(`schema is ${printable(schema)}. Give up to 63 letters, digits and underscores.`);
  }

  let opening: Promise<OpenStore> | undefined;
  const store: GrantStore = { kind: "postgres", close: async () => (await opening?.catch(() => undefined))?.close() };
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
  const follower = new Follower(database.query, schema, table);
  let isNew: boolean;
  try {
    isNew = await database.transaction((query) => schema.ensure(query, seed));
    await follower.catchUp();
  } catch (cause) {
    await database.close();
    if (cause instanceof OAuthError) throw cause;
    // The driver's complaint about a malformed address holds the address, password and all.
    const details = cause instanceof TypeError ? {} : { cause };
    throw storeUnavailable(`Cannot open the grants in PostgreSQL: ${messageOf(cause)}.`, details);
  }

  let closing: Promise<void> | undefined;
  let isFailing = false;
  const timer = setTimeout(() => void poll(), pollMs).unref();
  async function poll(): Promise<void> {
    try {
      await follower.catchUp();
      if (isFailing) logger.info("The grants database is back");
      isFailing = false;
    } catch (error) {
      const message = "Cannot read the grants database, and grants will stop counting [ After: {} ms ] [ Cause: {} ]";
      if (!isFailing && !closing) logger.error(message, options.maxStaleness, messageOf(error));
      isFailing = true;
    }
    if (!closing) timer.refresh();
  }

  return {
    isNew,
    isCurrent: () => !closing && performance.now() - follower.confirmedAt <= options.maxStaleness,
    refresh: () => follower.catchUp().catch(unavailable("The grants database cannot be read.")),
    async commit(plan) {
      const change = await database
        .transaction(async (query) => {
          await schema.lock(query);
          await follower.catchUp();
          const planned = plan();
          await schema.delete(query, planned.removed);
          await schema.insert(query, planned.added);
          if (!isEmpty(planned)) await schema.pruneChanges(query);
          return planned;
        })
        .catch(unavailable("The grants database did not confirm the change. It is safe to send it again."));
      // The change is durable even if the database is lost now, and then a revocation must still hold here.
      await follower.catchUp().catch(() => change.removed.forEach(({ id }) => table.delete(id)));
      return change;
    },
    close() {
      clearTimeout(timer);
      return (closing ??= database.close());
    },
  };
}

/** The driver's words name hosts and roles, so they go in the cause and not to the caller. */
function unavailable(message: string): (cause: unknown) => never {
  return (cause) => {
    throw cause instanceof OAuthError && cause.statusCode ? cause : storeUnavailable(message, { cause });
  };
}
