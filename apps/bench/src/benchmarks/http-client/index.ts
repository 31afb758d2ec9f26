import type { Context, Row } from "../../benchmark.js";
import { startChild } from "../../child.js";
import { interleave, ratioRow, withVersion } from "../../measure.js";
import type { ClientName } from "./client.js";

export async function run(context: Context): Promise<Row[]> {
  const server = await startChild(new URL("server.js", import.meta.url));
  const children = [server];
  const requests = context.tiny ? 100 : 1500;
  async function contender(name: ClientName) {
    const client = await startChild(new URL("client.js", import.meta.url), [
      name,
      `http://127.0.0.1:${server.greeting}`,
    ]);
    children.push(client);
    return () => client.ask(requests);
  }

  try {
    context.progress("small JSON requests, 32 at a time");
    const contenders = {
      ours: await contender("ours"),
      undici: await contender("undici"),
      fetch: await contender("fetch"),
      bare: await contender("bare"),
    };
    const { ours, undici, fetch, bare } = await interleave(context, contenders, 6);
    const work = "Small JSON GET, client CPU";
    const againstFetch = { peer: `fetch of Node ${process.versions.node}`, theirs: fetch, unit: "µs" };
    return [
      ratioRow({ work, ours, peer: `request of ${withVersion("undici")}`, theirs: undici, unit: "µs", atLeast: 1.3 }),
      ratioRow({ work, ours, ...againstFetch }),
      ratioRow({ work: "The limit: a bare undici dispatch handler", ours: bare, ...againstFetch }),
    ];
  } finally {
    for (const child of children) child.stop();
  }
}
