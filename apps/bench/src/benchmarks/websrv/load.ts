import { connect } from "node:net";
import { envelope, greet, URL } from "./work.js";

const CONNECTIONS = 32;

const exchangesFor = (url: string) =>
  Array.from({ length: 100 }, (_, i) => ({
    request: Buffer.from(`GET /${url}?name=user${i} HTTP/1.1\r\nHost: 127.0.0.1\r\nAccept: */*\r\n\r\n`),
    ending: `\r\n\r\n${JSON.stringify(envelope(greet(`user${i}`), url))}`,
  }));

/** Sends requests over kept-alive connections, one at a time on each, and checks every reply. */
export async function load(port: number, requests: number, url = URL): Promise<void> {
  const exchanges = exchangesFor(url);
  let left = requests;
  const client = () =>
    new Promise<void>((resolve, reject) => {
      const socket = connect({ host: "127.0.0.1", port, noDelay: true }).setEncoding("latin1");
      let expected = "";
      let reply = "";
      function next(): void {
        if (left-- <= 0) return void socket.end(resolve);
        const { request, ending } = exchanges[left % exchanges.length]!;
        [expected, reply] = [ending, ""];
        socket.write(request);
      }
      socket.on("connect", next).on("error", reject);
      socket.on("close", () => reject(new Error("The server closed the connection")));
      socket.on("data", (text: string) => {
        reply += text;
        if (!reply.endsWith("}")) return;
        if (reply.startsWith("HTTP/1.1 200") && reply.endsWith(expected)) next();
        else reject(new Error(`Wrong reply: ${reply}`));
      });
    });
  await Promise.all(Array.from({ length: CONNECTIONS }, client));
}
