import { setTimeout as sleep } from "node:timers/promises";
import { soakLibrary } from "./library.js";
import { PARTITION_NAMES } from "./partitions.js";
import { isoDate } from "./trades.js";
import { GRANTS_PATH, readGrant, type World } from "./world.js";

/** The demo looks at its folder every five seconds. */
const NOTICE_MS = 7000;
/** It tries the tickerplant at least every ten seconds. */
const RECONNECT_MS = 12_000;

export async function repeat(world: World, everyMs: number, step: (turn: number) => Promise<unknown>): Promise<void> {
  for (let turn = 1; await sleep(everyMs, true), !world.isOver; turn++) await step(turn);
}

/** Through each instance in turn. Undefined if the change was not acknowledged. */
async function asAdmin<Reply>(world: World, turn: number, path: string, json?: unknown, method?: string) {
  const request = world.instances[turn % 2]!.request(path, { token: world.tokens.admin, json, method });
  return request
    .then((response) => (response.ok ? (response.json() as Promise<Reply>) : undefined))
    .catch(() => undefined);
}

/** The everyday changes. Resolves to the ids of the grants that were acknowledged and never revoked. */
export async function keepChanging(world: World): Promise<string[]> {
  const { findings, oidc } = world;
  const grantIds: string[] = [];
  let visitorGrantId: string | undefined;

  async function toggleVisitor(turn: number): Promise<void> {
    // After a change with no answer, adding the same grant again settles the matter.
    const revoke = world.visitor?.mayRead === true;
    world.visitor = undefined;
    const reply = revoke
      ? await asAdmin(world, turn >> 1, `${GRANTS_PATH}/${visitorGrantId}`, undefined, "DELETE")
      : (visitorGrantId = (
          await asAdmin<{ id: string }[]>(world, turn >> 1, GRANTS_PATH, [readGrant("risk", "viewer")])
        )?.[0]?.id);
    if (!reply) return;
    world.visitor = { mayRead: !revoke, since: Date.now() };
    if (revoke) findings.count("grants revoked");
  }

  const keepRewriting = (table: "tick" | "trade", everyMs: number) =>
    repeat(world, everyMs, async (turn) => {
      await world.partitions.rewrite(table, PARTITION_NAMES[turn % PARTITION_NAMES.length]!);
      findings.count(`partitions of ${table} replaced`);
    });

  await Promise.all([
    repeat(world, 3000, toggleVisitor),
    repeat(world, 1000, async (turn) => {
      const stored = await asAdmin<{ id: string }[]>(world, turn, GRANTS_PATH, [readGrant("ledger", `group-${turn}`)]);
      if (stored) grantIds.push(stored[0]!.id);
    }),
    keepRewriting("tick", 1000),
    keepRewriting("trade", 10_000),
    repeat(world, 1000, async () => {
      const [partition, { fills }] = [PARTITION_NAMES[0]!, world];
      await world.partitions.merge(partition, { [fills.table]: fills.add(isoDate(partition), 500) });
      fills.settled = fills.length;
      findings.count("merges");
    }),
    repeat(world, 2000, async (turn) => {
      world.saveLibrary(turn % 5 === 0 ? "export const = ;" : soakLibrary(world.occurrencesFile, turn));
      findings.count("library saves");
      if (await asAdmin(world, turn, "api/admin/v1/libraries/reload", { library: "hdb" })) {
        findings.count("library reloads");
      }
    }),
    repeat(world, 5000, async (turn) => {
      if (world.outages.provider.overlaps(Date.now())) return;
      if (turn % 8 === 0) {
        await oidc.rotateKeys();
        oidc.dropOldKeys(2);
        findings.count("key rotations");
      }
      world.tokens = await world.signIn().catch(() => world.tokens);
    }),
  ]);
  return grantIds;
}

/** Each thing goes away for a twentieth of the run: 15 seconds of five minutes. */
export async function causeOutages(world: World, durationMs: number, report: (event: string) => void): Promise<void> {
  const { oidc, postgres, outages } = world;
  const start = Date.now();
  const at = (fraction: number) => sleep(Math.max(0, start + durationMs * fraction - Date.now()));
  const awayFor = (stop: () => unknown, resume: () => unknown) => async () => {
    await stop();
    await sleep(durationMs / 20);
    await resume();
  };

  async function expectNotReady(what: string): Promise<void> {
    const { status } = await world.instances[0].request("health/ready");
    if (status !== 503) world.findings.wrong(`With ${what} away, the readiness check answered ${status}`);
  }

  await at(0.12);
  report("The identity provider goes away");
  await outages.provider.during(awayFor(oidc.stop, oidc.start), 2000);

  await at(0.26);
  report("PostgreSQL crashes");
  await outages.database.during(
    awayFor(() => postgres.stop("immediate"), postgres.start),
    5000,
  );

  await at(0.42);
  report("A segment goes away");
  await world.partitions.withoutSegment(() =>
    outages.segment.during(async () => {
      await sleep(Math.max(durationMs / 20, NOTICE_MS));
      await expectNotReady("a segment");
    }, NOTICE_MS),
  );

  await at(0.6);
  report("PostgreSQL is frozen");
  await outages.database.during(awayFor(postgres.freeze, postgres.thaw), 5000);

  await at(0.76);
  report("The second instance is killed");
  const { child, exited, port } = world.instances[1];
  const kill = () => (child.kill("SIGKILL"), exited);
  const restart = async () => (world.instances[1] = await world.startInstance(port));
  await outages.secondInstance.during(awayFor(kill, restart), 0);

  await at(0.88);
  report("The tickerplant stops");
  const stopPlant = () => ((world.isTickerplantDown = true), world.plant.stop());
  const startPlant = () => ((world.isTickerplantDown = false), world.plant.start());
  await outages.tickerplant.during(async () => {
    await awayFor(stopPlant, () => expectNotReady("the tickerplant").then(startPlant))();
  }, RECONNECT_MS);
  await at(1);
}
