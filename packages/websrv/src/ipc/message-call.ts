import type { Socket } from "node:net";
import { isDeepStrictEqual } from "node:util";
import { encode, k } from "@kc/kdb";
import { encodeError } from "@kc/kdb/ipc";
import type { LogContext } from "@kc/log";
import type { Signature } from "@kc/ns";
import { isBatches, joinBatches } from "../batches.js";
import type { Core } from "../core.js";
import { isReserved, type Operation } from "../endpoints/endpoint.js";
import { withDot, type Route } from "../endpoints/table.js";
import { errorEnvelope } from "../envelope.js";
import { invalidParameter, unsupportedClient, type HttpError } from "../errors.js";
import { gather, isWhole, type Body } from "../formats/body.js";
import { kdbMessageOf } from "../formats/built-in.js";
import { Call } from "../pipeline/call.js";
import { namesOf } from "../pipeline/json-schema.js";
import { inContext, logContextOf, toRequestId } from "../pipeline/log-context.js";
import { forMessage } from "../pipeline/message-result.js";
import { discard, isStream } from "../pipeline/sources.js";
import { pumpWhole } from "../pipeline/stream.js";
import type { Args, CallerCredentials, Transport } from "../types.js";
import { hidesValues, nameArguments, nameKdbValues, positionsOf, toPlainArguments } from "./arguments.js";
import { findRoute, readCallee, readRequest, type Callee } from "./request.js";

/** What carries kdb+ messages: an IPC connection, or the binary frames of a WebSocket. */
export interface Channel {
  readonly socket: Socket;
  readonly compress: boolean;
  credentials(): CallerCredentials;
  /** Sends the one reply. A message that nobody waits for has none. */
  readonly send: ((body: Body) => Promise<void>) | undefined;
  /** Gets the call, to abort it if the caller leaves. */
  onStart(call: Call): void;
}

/** IPC gets a q error. A WebSocket gets the envelope as a dictionary, because KX's c.js cannot read a q error. */
export function encodeRefusal(transport: Transport, url: string, error: HttpError): Buffer {
  const envelope = errorEnvelope(url, error);
  const { statusCode, detail, errorId } = envelope;
  if (transport === "ipc") {
    const id = errorId === undefined ? "" : ` (error id ${errorId})`;
    return encodeError(`${statusCode} ${error.message}${detail === undefined ? "" : `: ${detail}`}${id}`);
  }
  const entries = Object.entries({ ...envelope, statusCode: k.long(statusCode) });
  return encode(Object.fromEntries(entries.filter(([, value]) => value !== undefined)), { messageType: "response" });
}

async function refuse({ settings }: Core, channel: Channel, url: string, error: HttpError): Promise<void> {
  if (channel.send) return channel.send(encodeRefusal(channel.credentials().transport, url, error));
  settings.repeats.asyncCall.warn(`${error.statusCode} ${error.message}`, "[ Detail: {} ]", error.detail ?? "none");
}

class KdbCall extends Call {
  readonly transport: Transport;
  readonly #core: Core;
  readonly #channel: Channel;
  readonly #callee: Callee;
  readonly #bytes: Buffer;
  /** With `kdbValues`, this holds the arguments as they came, and a plain copy that `params` and `access` cannot alter. */
  #originals: { typed: Args; plain: Args } | undefined;

  constructor(core: Core, channel: Channel, callee: Callee, bytes: Buffer, logContext: LogContext) {
    const route = findRoute(core.table, callee);
    const url = callee.form === "url" ? callee.name : route.endpoint.row.url;
    super(route, { socket: channel.socket, logContext, url, method: callee.method });
    this.transport = channel.credentials().transport;
    this.#core = core;
    this.#channel = channel;
    this.#callee = callee;
    this.#bytes = bytes;
  }

  reroute(): Route | undefined {
    try {
      return findRoute(this.#core.table, this.#callee);
    } catch {
      return undefined;
    }
  }

  credentials(): CallerCredentials {
    return this.#channel.credentials();
  }

  /** A reference names its function, and so its method, unless it serves several methods under rules of their own. */
  override chooseOperation(): Operation | undefined {
    const { form, name, method } = this.#callee;
    if (form === "url") return super.chooseOperation();
    const { operations } = this.endpoint;
    const candidates = new Set(method === undefined ? operations.values() : [operations.get(method)]);
    const isNamed = (target: unknown) => typeof target === "string" && withDot(target) === withDot(name);
    const named = [...candidates].filter((operation) => isNamed(operation?.targetFunc));
    return named.length === 1 ? named[0] : undefined;
  }

  input(signature: Signature): Args {
    const { row } = this.endpoint;
    const { params, guard } = this.operation!;
    const maxBytes = Math.min(row.maxBodyBytes ?? Infinity, this.#core.settings.maxBodyBytes);
    this.checkSize(this.#bytes.length);
    const { query, args } = readRequest(this.#bytes, this.#callee, maxBytes, row.kdbValues === true);
    const described = (params && namesOf(params)) ?? [];
    const isFilled = (name: string) => isReserved(name, row) || Object.hasOwn(this.route.pathValues ?? {}, name);
    const positions = positionsOf(signature, described, isFilled);
    // The limit on bytes also limits values, since only tables can expand to more values than they have bytes.
    const convert = () => toPlainArguments(args, maxBytes);
    const plain = convert();
    const fromUrl = this.readText(query, signature);
    this.#originals = undefined;
    if (!row.kdbValues) return { ...fromUrl, ...(this.bodyValues = nameArguments(positions, plain)) };

    const isJudged = params !== undefined || guard.rules.length > 0;
    if (isJudged && args.some(hidesValues))
      throw invalidParameter([{ name: "", message: "A dictionary repeats a key, or a table a column" }]);
    // `::` is a value like any other to a parameter that has no default.
    const isRequired = (name = "") => signature.parameters.some((other) => other.name === name && !other.optional);
    const withNulls = (values: unknown[]) =>
      values.map((value, i) => (!params && args[i] && isRequired(positions.names[i]) ? (value ?? null) : value));
    const named = nameArguments(positions, withNulls(plain));
    this.#originals = {
      typed: nameKdbValues(positions, withNulls(plain), args),
      plain: isJudged ? nameArguments(positions, withNulls(convert())) : named,
    };
    return { ...fromUrl, ...(this.bodyValues = named) };
  }

  /** A value that `params` has changed arrives as it was judged, or the function would act on one that nobody allowed. */
  override toArguments(args: Args): Args {
    if (!this.#originals) return args;
    const { typed, plain } = this.#originals;
    const isUntouched = (name: string) =>
      Object.hasOwn(typed, name) &&
      !Object.hasOwn(this.route.pathValues ?? {}, name) &&
      isDeepStrictEqual(args[name], plain[name]);
    return Object.fromEntries(Object.keys(args).map((name) => [name, isUntouched(name) ? typed[name] : args[name]]));
  }

  async deliver(returned: unknown): Promise<void> {
    const { pipeline } = this.#core;
    const { send, compress } = this.#channel;
    let result = await forMessage(pipeline, this, returned);
    if (isBatches(result)) {
      await pumpWhole(pipeline, this, result.source, async (items) => void (result = await joinBatches(items)));
    } else if (isStream(result)) {
      this.abort();
      discard(result);
      throw unsupportedClient("The result is a stream. Read it over HTTP or WebSocket");
    }
    this.statusCode = 200;
    if (!send) return;
    const body = kdbMessageOf(result, { messageType: "response", compress });
    await send(isWhole(body) ? body : await gather(body));
  }

  refuse(error: HttpError): Promise<void> {
    return refuse(this.#core, this.#channel, this.arrival.url, error);
  }
}

/** Answers one kdb+ message, and resolves with its call, if it was one, once the reply has left. It never rejects. */
export function answerMessage(core: Core, bytes: Buffer, channel: Channel): Promise<Call | undefined> {
  const { settings, pipeline, rateLimit, observe } = core;
  const { transport, headers } = channel.credentials();
  const logContext = logContextOf(channel.socket);
  if (settings.requestId) logContext.requestId = toRequestId();
  const end = observe?.(transport);

  return inContext(settings, logContext, async () => {
    let callee: Callee | undefined;
    let call: KdbCall | undefined;
    let statusCode = 200;
    try {
      rateLimit?.(channel.socket.remoteAddress, headers);
      callee = readCallee(bytes, settings.maxBodyBytes);
      call = callee && new KdbCall(core, channel, callee, bytes, logContext);
      if (!call) await channel.send?.(encode(null, { messageType: "response" }));
    } catch (thrown) {
      const error = pipeline.explain(thrown, "");
      statusCode = error.statusCode;
      await refuse(core, channel, callee?.name ?? "", error);
    }
    if (call) {
      channel.onStart(call);
      await pipeline.serve(call);
    }
    const url = call?.arrival.url ?? callee?.name ?? "";
    const route = call?.endpoint.row.url ?? (statusCode === 200 ? "flush" : undefined);
    end?.({ route, method: callee?.method, url, statusCode: call?.statusCode ?? statusCode, logContext });
    return call;
  });
}
