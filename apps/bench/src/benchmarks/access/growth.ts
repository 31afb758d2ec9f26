import { join } from "node:path";
import type { AccessControl, Principal } from "@kc/oauth/server";
import type { Context, Row } from "../../benchmark.js";
import { cpuMs, growthRow, heapMb, interleave } from "../../measure.js";
import type { Issuer } from "./issuer.js";
import { checkHalfAllowed, createGrants, openAccess, PRICES } from "./setup.js";

type Costs = Record<"check" | "change" | "open" | "heap", number>;

async function nanosecondsPerCheck({ can }: AccessControl, callers: Principal[], checks: number): Promise<number> {
  let allowed = 0;
  const cost = await cpuMs(() => {
    for (let index = 0; index < checks; index++) if (can(callers[index % 2], "read", PRICES)) allowed++;
  });
  checkHalfAllowed(allowed, checks);
  return (cost * 1e6) / checks;
}

export async function measureGrowth(context: Context, issuer: Issuer): Promise<Row[]> {
  const [size, checks] = context.tiny ? [100, 1000] : [10_000, 300_000];
  const costs = { usual: [] as Costs[], tenfold: [] as Costs[] };

  async function contender(name: keyof typeof costs, count: number) {
    const store = join(context.dir, name);
    await (await openAccess(issuer.url, { store, initialGrants: createGrants(count) })).close();
    // Each round's store stays held until the next has been weighed, so that its release does not count.
    let access!: AccessControl;
    const held: AccessControl[] = [];
    return async () => {
      const before = heapMb();
      const open = await cpuMs(async () => (access = await openAccess(issuer.url, { store })));
      const heap = heapMb() - before;
      held[0] = access;
      const callers = await Promise.all([0, 1].map((user) => access.verify(issuer.token(user))));
      const check = await nanosecondsPerCheck(access, callers, checks);
      const change = await cpuMs(async () => {
        const [added] = await access.grants.add([{ ...createGrants(1)[0]!, tenant: "risk" }]);
        await access.grants.remove(added!.id);
      });
      if ((await access.grants.list()).length !== count) throw new Error("The store does not hold every grant");
      await access.close();
      costs[name].push({ check, change: change / 2, open, heap });
      return open;
    };
  }

  context.progress("growth of grants");
  await interleave(context, { usual: await contender("usual", size), tenfold: await contender("tenfold", size * 10) });

  function row(figure: keyof Costs, work: string, unit: string): Row {
    const counted = (rounds: Costs[]) => rounds.slice(-context.rounds).map((round) => round[figure]);
    const among = `${work}, from ${size.toLocaleString("en-US")} grants`;
    return growthRow({ work: among, usual: counted(costs.usual), tenfold: counted(costs.tenfold), unit });
  }
  return [
    // A check must not grow at all, beyond the noise of so short a piece of work.
    { ...row("check", "one check", "ns"), target: { atMost: 1.5 } },
    row("open", "opening the file store", "ms"),
    row("change", "one durable change", "ms"),
    row("heap", "heap held", "MB"),
  ];
}
