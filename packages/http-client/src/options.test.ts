import { join } from "node:path";
import { MockAgent } from "undici";
import { serve } from "#test-support/http.js";
import { testOptions } from "#test-support/options.js";
import { tempDir } from "#test-support/temp.js";
import { createClient } from "./index.js";
import { client } from "./testing/client.js";

const pem = ["-----BEGIN CERTIFICATE-----", Buffer.from("")];
const valid = {
  baseUrl: ["http://127.0.0.1", new URL("http://127.0.0.1")],
  headers: [{}],
  query: [{}],
  body: "anything",
  json: "anything",
  form: [{}],
  file: ["a.csv", new URL("file:///a.csv")],
  responseType: ["text"],
  timeout: [1000],
  signal: [new AbortController().signal],
  retry: [{}, 1, false],
  "retry.limit": [1],
  "retry.methods": [["GET"]],
  "retry.statusCodes": [[503]],
  "retry.delay": [1],
  "retry.maxDelay": [1],
  maxRedirects: [1],
  maxResponseBytes: [1000],
  decompress: [true],
  throwOnError: [true],
  tls: [{}],
  "tls.ca": [...pem, pem],
  "tls.cert": pem,
  "tls.key": pem,
  "tls.passphrase": ["a"],
  proxy: [false, "http://127.0.0.1"],
  auth: [false, { authorize() {} }],
  tenant: ["a"],
  service: ["a"],
  region: ["a"],
  onRequest: [() => {}],
  onResponse: [() => {}],
  logger: [console],
  env: [{}],
  dispatcher: [new MockAgent()],
};

/** Only a call that passes the check needs a server. */
const sending = (send) => async (options) =>
  send(client(), Object.keys(options).length === 0 ? (await serve()).url : "http://127.0.0.1:1", options);
const withUrl = (method) => sending((http, url, options) => http[method](url, options));

testOptions("createClient", { valid, call: (options) => createClient(options).close() });
testOptions("HttpClient.get", { valid, call: withUrl("get") });
testOptions("HttpClient.head", { valid, call: withUrl("head") });
testOptions("HttpClient.post", { valid, call: withUrl("post") });
testOptions("HttpClient.put", { valid, call: withUrl("put") });
testOptions("HttpClient.patch", { valid, call: withUrl("patch") });
testOptions("HttpClient.delete", { valid, call: withUrl("delete") });
testOptions("HttpClient.hg", { valid, call: withUrl("hg") });
testOptions("HttpClient.send", { valid, call: sending((http, url, options) => http.send("GET", url, options)) });
testOptions("HttpClient.hp", { valid, call: sending((http, url, options) => http.hp(url, "text/csv", "a", options)) });
testOptions("HttpClient.raw", {
  valid,
  call: sending((http, url, options) => http.raw(url, "GET / HTTP/1.0\r\n\r\n", options)),
});
testOptions("HttpClient.download", {
  valid: { ...valid, onProgress: [() => {}] },
  call: sending((http, url, options) => http.download(url, join(tempDir(), "a"), options)),
});
