import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { formatMessage } from "@kc/log";
import { onTestFinished } from "vitest";
import { tempDir, writeFiles } from "#test-support/temp.js";
import { createCredentials } from "../../../index.js";
import { serve } from "../../../shared/testing/serve.js";
import { discover } from "../../../cloud.js";

export const inAnHour = () => new Date(Date.now() + 3_600_000);

/**
 * A stand-in for a service. `answer` gives `[status, body, headers]`, or nothing to stay silent. Whatever is put in
 * `faults` is given first, in turn.
 */
export async function standIn(answer) {
  const [requests, faults] = [[], []];
  const origin = await serve(async (req, res) => {
    const { pathname: path, searchParams } = new URL(req.url, "http://localhost");
    const form = Object.fromEntries(new URLSearchParams(await text(req)));
    const request = { method: req.method, path, query: Object.fromEntries(searchParams), headers: req.headers, form };
    requests.push(request);
    const [status, body = "", headers = {}] = faults.shift() ?? answer(request) ?? [];
    if (status) res.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body));
  });
  return { origin, requests, faults };
}

/** A machine with an empty home, an empty PATH, and a service that refuses everything at every metadata address. */
export async function createMachine(cloud, files = {}) {
  const home = tempDir(files);
  const nothing = await standIn(() => [400]);
  const env = {
    HOME: home,
    PATH: join(home, "bin"),
    AWS_EC2_METADATA_SERVICE_ENDPOINT: nothing.origin,
    AWS_ENDPOINT_URL: nothing.origin,
    GCE_METADATA_HOST: nothing.origin,
    AZURE_POD_IDENTITY_AUTHORITY_HOST: nothing.origin,
  };
  const warnings = [];
  const logger = {
    debug() {},
    info() {},
    error() {},
    isLoggingAt: () => false,
    warn: (...args) => warnings.push(formatMessage(...args)),
  };
  const credentials = createCredentials({ env, logger });
  onTestFinished(credentials.close);

  return {
    ...{ home, nothing, warnings, credentials },
    async discover(variables = {}, options = {}) {
      const addresses = { awsContainer: nothing.origin, ...options.addresses };
      const usual = { clouds: cloud && [cloud], timeout: 20_000, logger };
      const report = await discover(credentials, { ...usual, ...options, addresses, env: { ...env, ...variables } });
      const why = (name) => report.skipped.flatMap(({ source, reason }) => (source === name ? reason : [])).join("\n");
      return { ...report, why };
    },

    /** The headers that a request would carry. Nothing is sent. */
    async headersFor(address, tenant = "") {
      const url = new URL(address);
      const headers = { host: url.host };
      await credentials.authorize({ method: "GET", url, origin: url.origin, path: url.pathname, headers, tenant });
      return headers;
    },

    /** Puts a shell script on the PATH, and gives a function that lists the arguments of each of its runs. */
    install(name, script) {
      const runs = join(home, `${name}.runs`);
      writeFiles(home, { [`bin/${name}`]: `#!/bin/sh\necho "$*" >> '${runs}'\n${script}\n` });
      chmodSync(join(home, "bin", name), 0o755);
      return () => (existsSync(runs) ? readFileSync(runs, "utf8").trimEnd().split("\n") : []);
    },
  };
}
