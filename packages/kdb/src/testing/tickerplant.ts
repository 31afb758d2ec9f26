import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer, type Server, type Socket } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { concat, decode, encode, k, toJs, type KdbValue, type Table } from "../index.js";
import { createFramer, encodeError, readHandshake } from "../ipc/index.js";
import { listen } from "#test-support/ports.js";
import { tempDir } from "#test-support/temp.js";

interface Options {
  /** The empty tables. */
  schemas: Record<string, Table>;
  /** Hold updates until `flush`, and publish one table for each, as with q's `-t`. */
  batches?: boolean;
  /** Whether to keep a log. */
  logs?: boolean;
  /** The folder that the tickerplant says its logs are in, if that is not where they are. */
  statedDir?: string;
}

const EMPTY_LOG = Buffer.from("ff01000000000000", "hex");
const MESSAGE_HEADER_BYTES = 8;

/** Stands in for a kdb+tick tickerplant. It knows the two queries that `subscribe` sends, and runs no q. */
export async function startTickerplant({ schemas, batches = false, logs = true, statedDir }: Options) {
  const dir = tempDir();
  const subscribers = new Map<Socket, { tables: string[]; syms: string[] | null }>();
  const sockets = new Set<Socket>();
  let server: Server;
  let day = k.date("2026-01-02").value;
  let held: { table: string; rows: Table }[] = [];
  let published = 0;

  const logName = () => `sym${String(toJs(k.date(day))).replaceAll("-", ".")}`;
  const logPath = () => join(dir, logName());
  const logged = () => (logs ? readFileSync(logPath()).readUInt32LE(4) : 0);

  function openLog(): void {
    if (logs && !existsSync(logPath())) writeFileSync(logPath(), EMPTY_LOG);
    published = logged();
  }

  function append(message: unknown): void {
    const count = Buffer.from(EMPTY_LOG);
    count.writeUInt32LE(logged() + 1, 4);
    appendFileSync(logPath(), encode(message).subarray(MESSAGE_HEADER_BYTES));
    writeFileSync(logPath(), count, { flag: "r+" });
  }

  function answer(socket: Socket, query: KdbValue): Buffer {
    const [, names = null, syms = null] = [toJs(query)].flat() as [string, string[] | null, string[] | null];
    const tables = names ?? Object.keys(schemas);
    const unknown = tables.find((name) => !(name in schemas));
    if (unknown) return encodeError(unknown);
    subscribers.set(socket, { tables, syms });
    const state = logs ? [k.long(published), k.symbol(`:${statedDir ?? dir}/${logName()}`)] : [null, null];
    const pairs = tables.map((name) => k.list([k.symbol(name), schemas[name]]));
    return encode(k.list([k.list(pairs), k.list(state)]), { messageType: "response" });
  }

  function accept(socket: Socket): void {
    const framer = createFramer();
    sockets.add(socket.setNoDelay().on("error", () => {}));
    socket.on("close", () => subscribers.delete(socket));
    socket.once("data", (hello: Buffer) => {
      socket.write(Buffer.of(readHandshake(hello)!.capability));
      socket.on("data", (chunk: Buffer) => {
        framer.push(chunk);
        for (let frame; (frame = framer.read());) socket.write(answer(socket, decode(frame.bytes)));
      });
    });
  }

  function publish(table: string, all: Table): void {
    for (const [socket, { tables, syms }] of subscribers) {
      const kept = toJs(all).flatMap(({ sym }, i) =>
        !syms || syms.includes(sym as string) ? [all.slice(i, i + 1)] : [],
      );
      if (tables.includes(table) && kept.length > 0)
        socket.write(encode([k.symbol("upd"), k.symbol(table), concat(kept)]));
    }
  }

  function flush(): void {
    for (const name of Object.keys(schemas)) {
      const parts = held.filter(({ table }) => table === name).map(({ rows }) => rows);
      if (parts.length > 0) publish(name, concat(parts));
    }
    held = [];
    published = logged();
  }

  /** Ends every connection, after what has been sent on it. */
  function drop(): void {
    subscribers.clear();
    for (const socket of sockets) socket.destroySoon();
    sockets.clear();
  }

  function start(on = port): Promise<number> {
    openLog();
    return listen((server = createServer(accept)), on);
  }

  async function stop(): Promise<void> {
    held = [];
    drop();
    await new Promise((resolve) => server.close(resolve));
  }

  const port: number = await start(0);
  onTestFinished(stop);
  return {
    port,
    dir,
    logPath,
    subscribers,
    start,
    stop,
    drop,
    flush,
    publish,
    /** Takes an update from a feed. It is logged as one row if it is one, and otherwise as a list of columns. */
    update(table: string, rows: Table): void {
      const columns = rows.columns.map((name) => (rows.length === 1 ? rows.column(name).at(0) : rows.column(name)));
      if (logs) append([k.symbol("upd"), k.symbol(table), k.list(columns)]);
      held.push({ table, rows });
      if (!batches) flush();
    },
    endDay(): void {
      flush();
      for (const socket of subscribers.keys()) socket.write(encode([k.symbol(".u.end"), k.date(day)]));
      day++;
      openLog();
    },
  };
}
