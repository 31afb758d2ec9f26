import { createHash } from "node:crypto";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startOidc } from "./oidc.js";

let oidc;
beforeAll(async () => void (oidc = await startOidc()));
afterAll(() => oidc.close());

const claims = (token) => JSON.parse(Buffer.from(token.split(".")[1], "base64url").toString());

async function post(url, form) {
  const body = new URLSearchParams({ client_id: oidc.clientId, client_secret: oidc.clientSecret, ...form });
  return (await fetch(url, { method: "POST", body, headers: { connection: "close" } })).json();
}

/** Follows redirects with cookies, as far as a page or the client's callback. */
function createVisitor() {
  const cookies = new Map();
  return async function visit(url, form = undefined) {
    const headers = { cookie: [...cookies].map((pair) => pair.join("=")).join("; ") };
    const body = form && new URLSearchParams(form);
    const reply = await fetch(url, { redirect: "manual", headers, method: form ? "POST" : "GET", body });
    for (const cookie of reply.headers.getSetCookie()) cookies.set(...cookie.split(";")[0].split("="));
    const location = reply.headers.get("location");
    if (!location) return { url, page: await reply.text() };
    return location.includes("/callback") ? { url: location } : visit(new URL(location, url).href);
  };
}

test("the authorization code flow with PKCE gives a token with tenant and groups", async () => {
  const [visit, code_verifier, redirect_uri] = [createVisitor(), "v".repeat(43), "http://127.0.0.1:1234/callback"];
  const query = new URLSearchParams({
    ...{ client_id: oidc.clientId, response_type: "code", scope: "openid", redirect_uri },
    code_challenge: createHash("sha256").update(code_verifier).digest("base64url"),
    code_challenge_method: "S256",
  });
  const login = await visit(`${oidc.endpoints("risk").authorization}?${query}`);
  const { url } = await visit(login.url, { username: "viewer", password: oidc.password });
  const code = new URL(url).searchParams.get("code");
  const form = { grant_type: "authorization_code", code, code_verifier, redirect_uri };
  const { access_token } = await post(oidc.endpoints("risk").token, form);
  expect(claims(access_token)).toMatchObject({ iss: oidc.issuer("risk"), tenant: "risk", groups: ["viewer"] });
});

test("the device flow gives a token once the user has signed in", async () => {
  const visit = createVisitor();
  const { device_code, user_code, verification_uri } = await post(oidc.endpoints().device, { scope: "openid" });
  const xsrf = /name="xsrf" value="(\w+)"/.exec((await visit(verification_uri)).page)[1];
  const login = await visit(verification_uri, { xsrf, user_code, confirm: "yes" });
  await visit(login.url, { username: "trader", password: oidc.password });
  const form = { grant_type: "urn:ietf:params:oauth:grant-type:device_code", device_code };
  expect(claims((await post(oidc.endpoints().token, form)).access_token).sub).toBe("trader");
});

test("client credentials give a token of the set lifetime", async () => {
  oidc.tokenSeconds = 7;
  onTestFinished(() => void (oidc.tokenSeconds = 3600));
  const reply = await post(oidc.endpoints().token, { grant_type: "client_credentials" });
  expect([reply.expires_in, claims(reply.access_token).groups]).toEqual([7, ["service"]]);
});

test("a refresh token outlives a restart and new keys, and its reuse revokes its successor", async () => {
  const refresh = ({ refresh_token }) => post(oidc.endpoints().token, { grant_type: "refresh_token", refresh_token });
  const first = await oidc.signIn("trader");
  await oidc.stop();
  await oidc.rotateKeys();
  await oidc.start();
  const second = await refresh(first);
  expect(claims(second.access_token)).toMatchObject({ aud: oidc.audience, groups: ["trader"] });
  expect([(await refresh(first)).error, (await refresh(second)).error]).toEqual(["invalid_grant", "invalid_grant"]);
  expect(oidc.grants.refresh_token).toBe(1);
});
