import { BlockList, isIP, Socket } from "node:net";

const loopback = new BlockList();
loopback.addSubnet("127.0.0.0", 8);
loopback.addAddress("::1", "ipv6");

function isLoopback(host: string): boolean {
  const family = isIP(host);
  return family === 0 ? host === "localhost" : loopback.check(host, family === 6 ? "ipv6" : "ipv4");
}

/** The host that `socket.connect(...args)` would reach, if it is not this machine. */
export function outsideHost(args: unknown[]): string | undefined {
  // `net.connect` hands over its arguments already gathered in an array.
  const [first, second] = Array.isArray(args[0]) ? (args[0] as unknown[]) : args;
  const host = typeof first === "object" && first !== null ? (first as { host?: unknown }).host : second;
  return typeof host === "string" && host !== "" && !isLoopback(host) ? host : undefined;
}

const connect = Socket.prototype.connect;

/** Stops every TCP connection to another host before its name is looked up. Returns the live list of those stopped. */
export function allowOnlyLoopback(): string[] {
  const refused: string[] = [];
  Socket.prototype.connect = function (this: Socket, ...args: unknown[]) {
    const host = outsideHost(args);
    if (host === undefined) return Reflect.apply(connect, this, args) as Socket;
    refused.push(host);
    process.nextTick(() => this.destroy(new Error(`Tests may reach loopback only, not ${host}`)));
    return this;
  };
  return refused;
}
