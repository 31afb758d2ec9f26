import { join } from "node:path";
import { createVerifier } from "fast-jwt";
import { importSPKI, jwtVerify } from "jose";
import type { Context, Row } from "../../benchmark.js";
import { cpuMs, interleave, ratioRow, withVersion } from "../../measure.js";
import { AUDIENCE, type Issuer } from "./issuer.js";
import { checkHalfAllowed, createGrants, openAccess, PRICES } from "./setup.js";

interface Claims {
  tenant: string;
  groups: string[];
}

type Check = (token: string) => boolean | Promise<boolean>;

/** Microseconds of CPU for each check. Each token is a string of its own, as it is when read from a socket. */
async function measure(tokens: Buffer[], count: number, check: Check): Promise<number> {
  const arrivals = Array.from({ length: count }, (_, index) => tokens[index % tokens.length]!.toString("latin1"));
  let allowed = 0;
  const cost = await cpuMs(async () => {
    for (const token of arrivals) {
      const answer = check(token);
      if (typeof answer === "boolean" ? answer : await answer) allowed++;
    }
  });
  checkHalfAllowed(allowed, count);
  return (cost * 1000) / count;
}

export async function compareTokens(context: Context, issuer: Issuer): Promise<Row[]> {
  const [users, repeats, strangers, grantCount] = context.tiny ? [4, 40, 20, 10] : [100, 50_000, 2000, 10_000];
  const tokens = Array.from({ length: strangers }, (_, user) => Buffer.from(issuer.token(user)));
  const regulars = tokens.slice(0, users);
  const access = await openAccess(issuer.url, {
    store: join(context.dir, "tokens"),
    initialGrants: createGrants(grantCount),
    // Room for the regulars, while each stranger is forgotten before its next turn. Signing more would take too long.
    maxCachedTokens: strangers / 2,
  });
  const check: Check = async (token) => access.can(await access.verify(token), "read", PRICES);

  // The peers have no grants, so they get the cheapest check there is: a lookup among this table's readers.
  const readers = new Map([["quants", new Set(["trader"])]]);
  const mayRead = ({ tenant, groups }: Claims) => groups.some((group) => readers.get(tenant)?.has(group));
  const pem = issuer.publicKey.export({ type: "spki", format: "pem" }).toString();
  const fastJwtOptions = {
    key: pem,
    cache: true,
    algorithms: ["RS256" as const],
    allowedIss: issuer.url,
    allowedAud: AUDIENCE,
  };
  // By default it hashes each token for its cache. Keyed by the token itself it is at its fastest.
  const [hashed, unhashed] = [
    createVerifier(fastJwtOptions),
    createVerifier({ ...fastJwtOptions, cacheKeyBuilder: (token) => token }),
  ];
  const joseKey = await importSPKI(pem, "RS256");
  const joseOptions = { algorithms: ["RS256"], issuer: issuer.url, audience: AUDIENCE, requiredClaims: ["exp"] };

  context.progress("a token seen before");
  for (const token of regulars.map(String)) await Promise.all([access.verify(token), hashed(token), unhashed(token)]);
  const seen = await interleave(context, {
    ours: () => measure(regulars, repeats, check),
    hashed: () => measure(regulars, repeats, (token) => mayRead(hashed(token) as Claims)),
    unhashed: () => measure(regulars, repeats, (token) => mayRead(unhashed(token) as Claims)),
  });

  context.progress("a new token");
  const fresh = await interleave(context, {
    async ours() {
      const before = await access.verify(String(tokens.at(-1)));
      const cost = await measure(tokens, strangers, check);
      if (before === (await access.verify(String(tokens.at(-1))))) throw new Error("A token was not new");
      return cost;
    },
    theirs: () =>
      measure(tokens, strangers, async (token) =>
        mayRead((await jwtVerify<Claims>(token, joseKey, joseOptions)).payload),
      ),
  });
  await access.close();

  const work = "Verify a token and check a grant";
  const seenBefore = { work: `${work}: seen before`, ours: seen.ours, unit: "µs" };
  return [
    ratioRow({ ...seenBefore, peer: `${withVersion("fast-jwt")}, its cache`, theirs: seen.hashed, atLeast: 3 }),
    ratioRow({ ...seenBefore, peer: `${withVersion("fast-jwt")}, its cache unhashed`, theirs: seen.unhashed }),
    ratioRow({ work: `${work}: new`, peer: withVersion("jose"), ...fresh, unit: "µs", atLeast: 0.9 }),
  ];
}
