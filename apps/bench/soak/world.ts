import { appendFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { accessEnv, startDemo, type Demo } from "../../../test-support/demo.js";
import { startOidc } from "../../../test-support/oidc.js";
import { freePort } from "../../../test-support/ports.js";
import { startPostgres } from "../../../test-support/postgres.js";
import { writeFiles } from "../../../test-support/temp.js";
import { startTickerplant } from "../../../test-support/tickerplant.js";
import { Findings, Outages } from "./findings.js";
import { Ledger, NO_ENTRIES } from "./ledger.js";
import { soakLibrary } from "./library.js";
import { PARTITION_NAMES, Partitions } from "./partitions.js";

export const GRANTS_PATH = "api/v2/admin/grants";

export const readGrant = (tenant: string, group: string) => ({
  resource: "database",
  databaseName: "analytics",
  tenant,
  groups: [group],
  actions: ["read"],
});

export type World = Awaited<ReturnType<typeof createWorld>>;

/** Two demo instances, and all that they depend on. */
export async function createWorld(dir: string) {
  const accounts = { admin: ["admin"], trader: ["trader"], viewer: ["viewer"], greedy: ["viewer"], modest: ["viewer"] };
  const logs = join(dir, "tplog");
  mkdirSync(logs);
  const [postgres, oidc, plant] = await Promise.all([
    startPostgres(),
    startOidc({ accounts }),
    startTickerplant({ schemas: { quote: NO_ENTRIES }, dir: logs, date: "2026-01-08" }),
  ]);
  const partitions = new Partitions(join(dir, "hdb"));
  for (const name of PARTITION_NAMES) {
    await Promise.all([partitions.rewrite("tick", name), partitions.rewrite("trade", name)]);
  }
  await partitions.merge(PARTITION_NAMES[0]!, { fill: NO_ENTRIES });
  const occurrencesFile = join(dir, "occurrences");
  const saveLibrary = (source: string) => writeFiles(dir, { "libs/soak.ts": source });
  saveLibrary(soakLibrary(occurrencesFile, 0));

  const args = ["--hdb", partitions.dir, "--libs", join(dir, "libs"), "--postgres", await postgres.createDatabase()];
  args.push("--tickerplant", `127.0.0.1:${plant.port}`);
  async function startInstance(port: number): Promise<Demo> {
    const env = { ...accessEnv(oidc), NODE_OPTIONS: "--expose-gc" };
    const demo = await startDemo([...args, "--port", String(port)], { env });
    void demo.exited.then(() => appendFileSync(join(dir, `${port}.log`), demo.output()));
    return demo;
  }

  const signIn = async () => ({
    admin: await oidc.token("admin", "manager"),
    reader: await oidc.token("viewer", "quants"),
    greedy: await oidc.token("greedy", "quants"),
    modest: await oidc.token("modest", "quants"),
    /** Its grant comes and goes. */
    visitor: await oidc.token("viewer", "risk"),
    outsider: await oidc.token("trader", "risk"),
  });

  const world = {
    postgres,
    oidc,
    plant,
    partitions,
    quotes: new Ledger("quote"),
    fills: new Ledger("fill"),
    scratchFile: join(dir, "scratch"),
    occurrencesFile,
    saveLibrary,
    startInstance,
    signIn,
    instances: await Promise.all([startInstance(await freePort()), startInstance(await freePort())]),
    tokens: await signIn(),
    /** Whether the visitor may read, and since when. Undefined while a change is unanswered. */
    visitor: { mayRead: false, since: 0 } as { mayRead: boolean; since: number } | undefined,
    findings: new Findings(),
    outages: {
      database: new Outages(),
      provider: new Outages(),
      segment: new Outages(),
      tickerplant: new Outages(),
      secondInstance: new Outages(),
    },
    isTickerplantDown: false,
    isOver: false,

    /** Whether something that every call needs has been away since then. */
    isAnythingAway(since: number): boolean {
      const { database, provider, segment } = world.outages;
      return [database, provider, segment].some((away) => away.overlaps(since));
    },

    async close(): Promise<void> {
      await Promise.all(world.instances.map((demo) => demo.stop()));
      await Promise.all([postgres.close(), oidc.close(), plant.stop()]);
    },
  };
  await world.instances[0].request(GRANTS_PATH, { token: world.tokens.admin, json: [readGrant("quants", "viewer")] });
  return world;
}
