import { KdbError } from "../errors.js";
import { checkOptions } from "../options.js";
import { k } from "../values/k.js";
import { decode } from "../wire/message.js";
import { withDeadline, type Deadline } from "./deadline.js";
import { dial } from "./dial.js";
import { Inbox } from "./inbox.js";
import { CONNECT_RULES, MESSAGES_RULES, REQUEST_RULES, resolveOptions } from "./options.js";
import { isDown, retry } from "./retry.js";
import { Session } from "./session.js";
import type { Connection, ConnectOptions, RequestOptions } from "./types.js";

/**
 * Connects to a kdb+ process. Resolves after the handshake and `onConnect`.
 *
 * @example
 * const q = await connect({ port: 5011, reconnect: true });
 * const rows = toJs(await q.call("{select from trade where sym = x}", k.symbol("VOD")));
 */
export async function connect(options: ConnectOptions): Promise<Connection> {
  const settings = resolveOptions(checkOptions("connect", options, CONNECT_RULES));
  const { address, limits } = settings;
  const inbox = new Inbox();
  const closing = new AbortController();
  const closed = () => new KdbError("ConnectionClosedException", `The connection to ${address} has been closed`);
  /** Until q has been reached, this holds the reason why it has not. */
  let session: Session | KdbError;

  function prepare(owner: string, options: RequestOptions = {}): [Session, Deadline] {
    const { timeout, signal } = checkOptions(owner, options, REQUEST_RULES);
    signal?.throwIfAborted();
    if (closing.signal.aborted) throw closed();
    if (session instanceof KdbError) throw session;
    return [session, { timeout: timeout ?? settings.timeout, signal }];
  }

  async function close(): Promise<void> {
    closing.abort();
    inbox.end();
    if (session instanceof Session) await session.close(closed());
  }

  const connection: Connection = {
    get connected() {
      return session instanceof Session && !session.failure;
    },
    async sync(value, options) {
      const [open, deadline] = prepare("sync", options);
      const { reply, withdraw } = open.query(value);
      try {
        return decode(await withDeadline(reply, deadline, `waiting for ${address} to answer`), limits);
      } finally {
        withdraw?.();
      }
    },
    async async(value, options) {
      const [open, deadline] = prepare("async", options);
      return withDeadline(open.send(value), deadline, `waiting for ${address} to read a message`);
    },
    call: async (fn, ...args) => connection.sync(k.list([fn, ...(args.length > 0 ? args : [null])])),
    async *messages(options = {}) {
      const { signal } = checkOptions("messages", options, MESSAGES_RULES);
      for (let message; (message = await inbox.take(signal));) {
        if (session instanceof Session) session.regulate();
        yield decode(message, limits);
      }
    },
    close,
    [Symbol.asyncDispose]: close,
  };

  async function greet(open: Session): Promise<Session> {
    session = open;
    try {
      await (closing.signal.aborted ? open.close(closed()) : settings.onConnect?.(connection));
      return open;
    } catch (cause) {
      const message = `The connection to ${address} was dropped, because onConnect failed`;
      await open.close(new KdbError("ConnectionLostException", message, { cause }));
      throw cause;
    }
  }

  const redial = async () => greet(new Session(await dial(settings, closing.signal), settings, inbox));

  async function supervise(open: Session | undefined): Promise<void> {
    const { signal } = closing;
    while ((open ??= await retry(redial, settings, signal))) {
      const failure = await open.closed;
      if (signal.aborted) return;
      settings.onError?.(failure);
      // After a refused or unread message, connecting again would hide the gap and meet the same fate.
      if (!settings.reconnect || failure.code !== "ConnectionLostException") return inbox.end(failure);
      open = undefined;
    }
  }

  const dialled = await dial(settings, settings.signal).catch((error: unknown) => {
    if (!settings.reconnect?.atStart || !isDown(error)) throw error;
    session = new KdbError("ConnectionFailedException", `${address} has not been reached yet`, { cause: error });
    settings.onError?.(error);
  });
  const first = dialled ? await greet(new Session(dialled, settings, inbox)) : undefined;
  supervise(first).catch((error: Error) => inbox.end(error));
  return connection;
}
