import { randomBytes } from "node:crypto";
import { createReadStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import PackageFormData from "form-data";
import { FormData as UndiciFormData } from "undici";
import { describe, expect, test } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { tempDir } from "#test-support/temp.js";
import { client } from "./testing/client.js";

const TEXT = randomBytes(300_000).toString("hex");

const serveBytes = (bytes, type, encoding) =>
  serve((_, response) => response.writeHead(200, { "content-type": type, "content-encoding": encoding }).end(bytes));

test.each(
  [
    ["aws-chunked", TEXT],
    ["UTF-8", TEXT],
    ["none", TEXT],
    ["gzip,aws-chunked", gzipSync(TEXT)],
    ["aws-chunked, gzip", gzipSync(TEXT)],
  ].map(([label, bytes]) => ({ label, bytes })),
)("a body labelled $label reads as its text", async ({ label, bytes }) => {
  const { url } = await serveBytes(bytes, "text/csv", label);
  expect((await client().get(url)).body === TEXT).toBe(true);
});

describe.each([TEXT, "a"].map((text) => ({ text, size: text.length })))("a download of $size bytes", ({ text }) => {
  const file = gzipSync(text);
  test.each([
    { what: "a gzip file labelled gzip", type: "application/gzip", name: "a", sent: file, saved: file },
    { what: "a file named .gz", type: "application/x-tar", name: "a.tar.gz", sent: file, saved: file },
    {
      what: "a gzip file compressed again",
      type: "application/x-gzip",
      name: "a.gz",
      sent: gzipSync(file),
      saved: file,
    },
    { what: "compressed text", type: "text/csv", name: "a.csv", sent: file, saved: Buffer.from(text) },
  ])("saves $what as the file's own bytes", async ({ type, name, sent, saved }) => {
    const { url } = await serveBytes(sent, type, "gzip");
    const { path, bytes } = await client().download(url, join(tempDir(), name));
    expect([bytes, readFileSync(path).equals(saved)]).toEqual([saved.length, true]);
  });
});

describe("a multipart form", () => {
  async function fieldsOf({ bytes, headers }) {
    const form = await new Response(bytes, { headers }).formData();
    return Promise.all([...form].map(async ([name, value]) => [name, value.name, await new Response(value).text()]));
  }

  test("of the form-data package is sent again whole, when it is in memory", async () => {
    const { url, requests } = await serve((_, response, count) => response.writeHead(count === 1 ? 503 : 200).end());
    const body = new PackageFormData();
    body.append("sym", "é");
    body.append("file", Buffer.from("a,b"), "a.csv");
    await client().put(url, { body });
    expect(await fieldsOf(requests[1])).toEqual([
      ["sym", undefined, "é"],
      ["file", "a.csv", "a,b"],
    ]);
  });

  test.each(["a file", "a stream"])("of the form-data package streams %s", async (kind) => {
    const { url, requests } = await serve();
    const body = new PackageFormData();
    const path = join(tempDir({ "a.csv": TEXT }), "a.csv");
    body.append("file", kind === "a file" ? createReadStream(path) : Readable.from([TEXT]), "a.csv");
    await client().post(url, { body });
    const [[, name, content]] = await fieldsOf(requests[0]);
    expect([name, content === TEXT]).toEqual(["a.csv", true]);
    expect(requests[0].headers["content-length"]).toBe(kind === "a file" ? `${requests[0].bytes.length}` : undefined);
  });

  test("of undici's own class is sent", async () => {
    const { url, requests } = await serve();
    const body = new UndiciFormData();
    body.append("file", new Blob(["a,b"]), "a.csv");
    await client().post(url, { body });
    expect(await fieldsOf(requests[0])).toEqual([["file", "a.csv", "a,b"]]);
  });
});

async function* broken() {
  yield "a";
  throw Object.assign(new Error("the source went away"), { code: "ECONNRESET" });
}

function formWithMissingFile() {
  const form = new PackageFormData();
  form.append("file", createReadStream(join(tempDir(), "missing")));
  return form;
}

async function spentForm() {
  const form = new PackageFormData();
  form.append("file", Readable.from(["a"]));
  await form.pipe(new PassThrough()).toArray();
  return form;
}

async function spentStream() {
  const stream = Readable.from(["a"]);
  await stream.toArray();
  return stream;
}

test.each([
  ["fails midway", broken, "the source went away"],
  ["is of a missing file", () => createReadStream(join(tempDir(), "missing")), "ENOENT"],
  ["is a form with a missing file", formWithMissingFile, "ENOENT"],
  ["gives objects", () => Readable.from([{}]), "type object"],
  ["is a form that has been sent", spentForm, "read already"],
  ["has been read already", spentStream, "read already"],
])("an upload stream that %s is blamed, and not the connection", async (_, open, words) => {
  const { url, requests } = await serve();
  const made = open();
  const error = await failure(client().put(url, { body: made instanceof Promise ? await made : made }));
  expect(error).toMatchObject({ code: "InvalidRequestBodyException", message: expect.stringContaining(words) });
  expect(requests).toEqual([]);
});

async function* letters() {
  yield "abc";
}

test.each([
  ["a web stream", () => new Blob(["abc"]).stream()],
  ["a generator", letters],
])("%s that has been sent is not sent again as an empty body", async (_, open) => {
  const { url, requests } = await serve();
  const body = open();
  await client().put(url, { body });
  expect((await failure(client().put(url, { body }))).code).toBe("InvalidRequestBodyException");
  expect(requests.map(({ bytes }) => String(bytes))).toEqual(["abc"]);
});

test("an iterable that starts afresh each time can be sent twice", async () => {
  const { url, requests } = await serve();
  const http = client({ body: { [Symbol.asyncIterator]: letters } });
  await Promise.all([http.put(url), http.put(url)]);
  expect(requests.map(({ bytes }) => String(bytes))).toEqual(["abc", "abc"]);
});
