// A service that closes on SIGTERM, and then reports every call that reached its function.
import { setTimeout as sleep } from "node:timers/promises";
import { createServer } from "../index.js";

const accepted = [];
const server = createServer({ websocket: true, ipc: true, closeGrace: 50_000 });
server.endpoints.upsert({
  library: "t",
  version: 1,
  relativeUrl: "work",
  methods: ["POST"],
  returnType: "json",
  async targetFunc(n) {
    accepted.push(n);
    await sleep((n * 7) % 120);
    return n;
  },
});
process.once("SIGTERM", () => void server.close().then(() => process.send({ accepted }, () => process.disconnect())));
process.send(await server.listen());
