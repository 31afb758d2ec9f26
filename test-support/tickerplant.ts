import { closeSync, existsSync, fstatSync, openSync, readSync, writeFileSync, writeSync } from "node:fs";
import { createServer, type Server, type Socket } from "node:net";
import { join } from "node:path";
import { concat, decode, encode, k, toJs, type KdbValue, type Table } from "@kc/kdb";
import { createFramer, encodeError, readHandshake } from "@kc/kdb/ipc";
import { listen } from "./ports.js";

export interface TickerplantOptions {
  /** The empty tables. */
  schemas: Record<string, Table>;
  /** The folder of the logs. Without one it keeps no log, like KX's chained tickerplant. */
  dir?: string | undefined;
  /** The first day. @default "2026-01-02" */
  date?: string;
  /** Hold updates until `flush`, and publish one table for each, as with q's `-t`. */
  batches?: boolean;
  /** The folder that the tickerplant says its logs are in, if that is not where they are. */
  statedDir?: string;
  /** The `user:password` that it demands. */
  credentials?: string;
}

const EMPTY_LOG = Buffer.from("ff01000000000000", "hex");
const COUNT_AT = 4;
const MESSAGE_HEADER_BYTES = 8;

/**
 * Stands in for a kdb+tick tickerplant. It knows the two queries that `subscribe` sends, and runs no q. The caller
 * must `stop` it.
 */
export async function startTickerplant(options: TickerplantOptions) {
  const { schemas, dir, date = "2026-01-02", batches = false, statedDir, credentials } = options;
  const subscribers = new Map<Socket, { tables: string[]; syms: string[] | null }>();
  const sockets = new Set<Socket>();
  let server: Server;
  let day = k.date(date).value;
  let held: { table: string; rows: Table }[] = [];
  let log: number | undefined;
  let logged = 0;
  let published = 0;

  const today = () => String(toJs(k.date(day)));
  const logName = () => `sym${today().replaceAll("-", ".")}`;
  const logPath = () => join(dir!, logName());

  function closeLog(): void {
    if (log !== undefined) closeSync(log);
    log = undefined;
  }

  function openLog(): void {
    closeLog();
    if (dir === undefined) return;
    if (!existsSync(logPath())) writeFileSync(logPath(), EMPTY_LOG);
    const header = Buffer.from(EMPTY_LOG);
    readSync((log = openSync(logPath(), "r+")), header);
    published = logged = header.readUInt32LE(COUNT_AT);
  }

  function append(message: unknown): void {
    if (log === undefined) return;
    const bytes = encode(message).subarray(MESSAGE_HEADER_BYTES);
    writeSync(log, bytes, 0, bytes.length, fstatSync(log).size);
    writeSync(log, Uint32Array.of(++logged), 0, 4, COUNT_AT);
  }

  function answer(socket: Socket, query: KdbValue): Buffer {
    const [, names = null, syms = null] = [toJs(query)].flat() as [string, string[] | null, string[] | null];
    const tables = names ?? Object.keys(schemas);
    const unknown = tables.find((name) => !(name in schemas));
    if (unknown) return encodeError(unknown);
    subscribers.set(socket, { tables, syms });
    const state = dir ? [k.long(published), k.symbol(`:${statedDir ?? dir}/${logName()}`)] : [null, null];
    const pairs = tables.map((name) => k.list([k.symbol(name), schemas[name]]));
    return encode(k.list([k.list(pairs), k.list(state)]), { messageType: "response" });
  }

  function accept(socket: Socket): void {
    const framer = createFramer();
    sockets.add(socket.setNoDelay().on("error", () => {}));
    socket.on("close", () => subscribers.delete(socket));
    socket.once("data", (hello: Buffer) => {
      const { user, password, capability } = readHandshake(hello)!;
      if (credentials !== undefined && credentials !== `${user}:${password}`) return void socket.destroy();
      socket.write(Buffer.of(capability));
      socket.on("data", (chunk: Buffer) => {
        framer.push(chunk);
        for (let frame; (frame = framer.read());) socket.write(answer(socket, decode(frame.bytes)));
      });
    });
  }

  /** Sends rows to the subscribers, and does not log them. */
  function publish(table: string, all: Table): void {
    for (const [socket, { tables, syms }] of subscribers) {
      const isWanted = ({ sym }: Record<string, unknown>) => syms!.includes(sym as string);
      const kept = syms ? toJs(all).flatMap((row, i) => (isWanted(row) ? [all.slice(i, i + 1)] : [])) : [all];
      if (!tables.includes(table) || kept.length === 0) continue;
      socket.write(encode([k.symbol("upd"), k.symbol(table), concat(kept)]));
    }
  }

  function flush(): void {
    for (const name of Object.keys(schemas)) {
      const parts = held.filter(({ table }) => table === name).map(({ rows }) => rows);
      if (parts.length > 0) publish(name, concat(parts));
    }
    held = [];
    published = logged;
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
    closeLog();
    await new Promise((resolve) => server.close(resolve));
  }

  const port: number = await start(0);
  return {
    port,
    dir,
    today,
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
      append([k.symbol("upd"), k.symbol(table), k.list(columns)]);
      held.push({ table, rows });
      if (!batches) flush();
    },
    endDay(): void {
      flush();
      for (const socket of subscribers.keys()) socket.write(encode([k.symbol(".u.end"), k.date(day)]));
      day++;
      if (server.listening) openLog();
    },
  };
}

export type Tickerplant = Awaited<ReturnType<typeof startTickerplant>>;
