// The server has a process of its own, so that its CPU time is not counted as a client's.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

const server = createServer((request, response) => {
  const body = JSON.stringify({
    id: Number(request.url?.slice("/quotes/".length)),
    sym: "VOD.L",
    bid: 71.42,
    ask: 71.46,
  });
  response.writeHead(200, { "content-type": "application/json", "content-length": body.length }).end(body);
});
server.keepAliveTimeout = 60_000;
server.listen(0, "127.0.0.1", () => process.send?.((server.address() as AddressInfo).port));
process.on("disconnect", () => process.exit());
