import { expect, test } from "vitest";
import { holdClock, hour } from "../../shared/testing/clock.js";
import { createMachine, standIn } from "./testing/machine.js";

const api = "https://storage.googleapis.com/storage/v1/b";
const flavor = { "metadata-flavor": "Google" };

function startMetadata() {
  let issued = 0;
  return standIn(({ path, headers }) => {
    if (headers["metadata-flavor"] !== "Google") return [403];
    if (path !== "/computeMetadata/v1/instance/service-accounts/default/token") return [404];
    return [200, { access_token: `vm-${++issued}`, expires_in: 3599, token_type: "Bearer" }, flavor];
  });
}

test("the metadata service comes before gcloud, is retried, and is asked again before the token expires", async () => {
  const advance = holdClock();
  const [machine, service] = [await createMachine("google"), await startMetadata()];
  const runs = machine.install("gcloud", "echo user");
  service.faults.push([503]);
  const report = await machine.discover({ GCE_METADATA_IP: new URL(service.origin).host });
  expect(report.found).toEqual([
    { cloud: "google", source: "instance_metadata", tenant: "", domains: ["*.googleapis.com"] },
  ]);
  expect((await machine.headersFor(api)).authorization).toBe("Bearer vm-1");
  advance(hour - 300_000);
  expect(await machine.credentials.token(api)).toBe("vm-2");
  expect(await machine.headersFor("https://storage.googleapis.com.evil.test")).not.toHaveProperty("authorization");
  expect(runs()).toEqual([]);
});

test("a token that has waited long for its first use is fetched again", async () => {
  const advance = holdClock();
  const [machine, service] = [await createMachine("google"), await startMetadata()];
  await machine.discover({}, { addresses: { google: service.origin } });
  advance(2 * hour);
  expect(await machine.credentials.token(api)).toBe("vm-2");
});

test.each([
  [[200, { access_token: "impostor" }], "without 'Metadata-Flavor: Google'"],
  [[200, { expires_in: 10 }, flavor], "'access_token' is missing"],
  [[200, "<html>", flavor], "Expected JSON"],
  [[404, "", flavor], "answered 404"],
  [[302, "", { location: "/elsewhere" }], "answered 302"],
])("after the answer %j, gcloud is used and its token kept briefly", async (fault, reason) => {
  const advance = holdClock();
  const [machine, service] = [await createMachine("google"), await startMetadata()];
  const runs = machine.install("gcloud", "echo 'An update is available' >&2; echo ya29.$ACCOUNT");
  service.faults.push(fault);
  const report = await machine.discover({ GCE_METADATA_HOST: service.origin, ACCOUNT: "user" });
  expect(report.why("instance_metadata")).toContain(reason);
  expect([await machine.credentials.token(api), runs()]).toEqual(["ya29.user", ["auth print-access-token"]]);
  advance(60_000);
  expect(await machine.credentials.token(api)).toBe("ya29.user");
  await expect.poll(runs).toHaveLength(2);
});

test.each([
  ["echo 'Please run: gcloud auth login' >&2; exit 1", "gcloud exited with 1. Please run: gcloud auth login"],
  ["echo two words", "Expected JSON or a token alone"],
])("a gcloud that does `%s` is skipped", async (script, reason) => {
  const machine = await createMachine("google");
  machine.install("gcloud", script);
  expect((await machine.discover()).why("gcloud")).toContain(reason);
  expect(machine.credentials.listRegistered()).toEqual([]);
});
