import { testOptions } from "#test-support/options.js";
import { csvPieces, decode, encode, k, streamCsv, streamJson, streamMessage, toCsv, toJs } from "./index.js";
import { connect, createFramer, peekCall, readHandshake, subscribe, TickStream } from "./ipc/index.js";
import { serveIpc, serveTickerplant } from "./testing/server.js";

const flag = [true];
const func = [() => {}];
const signal = [new AbortController().signal];
const limits = { maxMessageBytes: [1000], maxDepth: [10] };
const encoding = { ...limits, compress: flag, messageType: ["sync"] };
const csv = { guardFormulas: flag, header: flag, bom: flag };

testOptions("decode", { call: (options) => decode(encode(1), options), valid: { ...limits, maxItems: [10] } });
testOptions("encode", { call: (options) => encode(1, options), valid: encoding });
testOptions("streamMessage", { call: (options) => streamMessage(1, options), valid: encoding });
testOptions("toJs", { call: (options) => toJs(k.int(1), options), valid: { longs: ["number"], maxItems: [10] } });
testOptions("toCsv", { call: (options) => toCsv([], options), valid: csv });
testOptions("csvPieces", { call: (options) => csvPieces([], options), valid: csv });
testOptions("streamCsv", { call: (options) => streamCsv([], options), valid: csv });
testOptions("streamJson", { call: (options) => streamJson([], options), valid: { lines: flag } });
testOptions("createFramer", { call: createFramer, valid: { maxMessageBytes: [1000] } });
testOptions("readHandshake", { call: (options) => readHandshake(Buffer.of(), options), valid: { maxBytes: [10] } });
testOptions("peekCall", {
  call: (options) => peekCall(encode("f"), options),
  valid: { maxBytes: [10], maxMessageBytes: [1000] },
});

const connection = {
  ...limits,
  host: ["127.0.0.1"],
  user: ["reader"],
  password: ["secret", () => "secret"],
  tls: [false, {}],
  timeout: [1000],
  compress: flag,
  reconnect: [true, {}],
  "reconnect.delay": [10],
  "reconnect.maxDelay": [1000],
  "reconnect.atStart": flag,
  maxQueuedBytes: [1000],
  onError: func,
  signal,
};

async function withConnection(options, use = () => {}) {
  const q = await connect({ port: (await serveIpc()).port, ...options });
  try {
    await use(q);
  } finally {
    await q.close();
  }
}

testOptions("connect", {
  call: withConnection,
  valid: { ...connection, port: [1], oneAtATime: flag, onConnect: func },
});
testOptions("Connection.sync", {
  call: (options) => withConnection({}, (q) => q.sync(1, options)),
  valid: { timeout: [1000], signal },
});
testOptions("Connection.async", {
  call: (options) => withConnection({}, (q) => q.async(1, options)),
  valid: { timeout: [1000], signal },
});
testOptions("Connection.messages", {
  call: (options) => withConnection({}, (q) => q.close().then(() => q.messages(options).next())),
  valid: { signal },
});
const subscription = {
  ...connection,
  port: [1],
  tables: ["trade", ["trade"]],
  syms: ["VOD", ["VOD"]],
  replay: flag,
  logDir: ["logs"],
  onEndOfDay: func,
  onGap: func,
};

testOptions("subscribe", {
  async call(options) {
    const { port, stop } = await serveTickerplant({ schemas: {} });
    await (await subscribe({ port, ...options }).finally(stop)).close();
  },
  valid: subscription,
});

testOptions("TickStream", { call: (options) => new TickStream({ port: 1, ...options }), valid: subscription });
