// types.test.ts compiles this file. Nothing runs it.
import { k } from "@kc/kdb";
import { z } from "zod";
import { createServer, defineEndpoint, reply, serverEvent, type Server } from "../index.js";

interface User {
  subject: string;
}
declare const authenticate: () => User;
const server = createServer({ authenticate });
const { upsert } = server.endpoints;
const key = { library: "t", version: 1, relativeUrl: "x" };
const result = z.object({ id: z.number(), side: z.enum(["buy", "sell"]).optional() });
const stored = { id: 1, passwordHash: "a" };

// A result must fit its schema.
upsert(defineEndpoint({ ...key, result, targetFunc: () => stored }));
upsert(defineEndpoint({ ...key, result, targetFunc: () => ({ id: 1, side: "buy" }) }));
upsert(defineEndpoint({ ...key, result, targetFunc: async () => reply({ id: 1, side: "buy" }, { status: 201 }) }));
upsert(defineEndpoint({ ...key, result, targetFunc: () => reply(null, { status: 204 }) }));
upsert(defineEndpoint({ ...key, result: z.array(result), targetFunc: () => k.table({ id: [1] }) }));
upsert(defineEndpoint({ ...key, result: { type: "string" }, targetFunc: () => 1 }));
upsert({ ...key, result, targetFunc: (id: number) => ({ id }) });
upsert({ ...key, result, targetFunc: ".t.f" });
declare const events: () => AsyncGenerator<typeof stored | ReturnType<typeof serverEvent<typeof stored>>>;
upsert(defineEndpoint({ ...key, result, targetFunc: events }));
declare const texts: () => AsyncGenerator<string>;
// @ts-expect-error: the items are no objects.
upsert(defineEndpoint({ ...key, result, targetFunc: texts }));
// @ts-expect-error: id is a number.
upsert(defineEndpoint({ ...key, result, targetFunc: () => ({ id: "1" }) }));
// @ts-expect-error: id is missing.
defineEndpoint({ ...key, result, targetFunc: async () => ({}) });
// @ts-expect-error: a reply does not hide it.
upsert(defineEndpoint({ ...key, result, targetFunc: () => reply({ id: "1" }) }));
// @ts-expect-error: nor does a status of success.
upsert(defineEndpoint({ ...key, result, targetFunc: () => reply(null, { status: 201 }) }));
// @ts-expect-error: a method has the endpoint's schema.
upsert(defineEndpoint({ ...key, result, targetFunc: { GET: () => "a" } }));
upsert(defineEndpoint({ ...key, result, targetFunc: { GET: { result: z.string(), targetFunc: () => "a" } } }));
// @ts-expect-error: or its own.
upsert(defineEndpoint({ ...key, targetFunc: { PUT: { result, targetFunc: () => "a" } } }));
// @ts-expect-error: upsert checks it too.
upsert({ ...key, result, targetFunc: (id: string) => ({ id }) });

// A return type must be built in, or be the server's own.
const wide = { ...key, returnType: ["json", "csv"] };
const own = createServer({ returnTypes: { md: { contentType: "text/markdown", convert: String } } });
const narrowed: Server = own;
upsert({ ...wide, targetFunc: ".t.f" });
upsert({ ...server.endpoints.list()[0]!, enabled: false });
upsert({ ...key, returnType: ["json", "sse"], targetFunc: ".t.f" });
own.endpoints.upsert({ ...key, returnType: ["json", "md"], targetFunc: ".t.f" });
own.endpoints.upsert(defineEndpoint({ ...key, returnType: "md", targetFunc: () => 1 }));
createServer<User>({ returnTypes: { md: { contentType: "a/b", convert: String } } }).endpoints.upsert({
  ...key,
  returnType: "md",
  targetFunc: ".t.f",
});
// @ts-expect-error: it is misspelt.
upsert({ ...key, returnType: "jsno", targetFunc: ".t.f" });
// @ts-expect-error: it is another server's.
upsert({ ...key, returnType: ["json", "md"], targetFunc: ".t.f" });
// @ts-expect-error: this type does not name it.
narrowed.endpoints.upsert({ ...key, returnType: "md", targetFunc: ".t.f" });
// @ts-expect-error: it is misspelt.
own.endpoints.upsert(defineEndpoint({ ...key, returnType: "mdd", targetFunc: () => 1 }));
// @ts-expect-error: it is misspelt.
defineEndpoint({ ...key, returnType: "jsno", targetFunc: () => 1 });
// @ts-expect-error: naming the principal does not turn the check off.
createServer<User>({ authenticate }).endpoints.upsert({ ...key, returnType: "jsno", targetFunc: ".t.f" });

// A public endpoint may have no principal.
upsert(defineEndpoint({ ...key, access: "public", targetFunc: ({ principal }) => principal?.subject }));
upsert(defineEndpoint({ ...key, access: "authenticated", targetFunc: ({ principal }) => principal.subject }));
upsert(
  defineEndpoint({
    ...key,
    access: ({ subject }) => subject === "a",
    targetFunc: ({ principal }) => principal.subject,
  }),
);
upsert(
  defineEndpoint({
    ...key,
    access: "public",
    targetFunc: {
      // @ts-expect-error: there may be none.
      GET: ({ principal }) => principal.subject,
      // @ts-expect-error: there may be none.
      PATCH: { targetFunc: ({ principal }) => principal.subject },
      PUT: { access: "authenticated", targetFunc: ({ principal }) => principal.subject },
      POST: { access: (user) => user.subject === "a", targetFunc: ({ principal }) => principal.subject },
    },
  }),
);
// @ts-expect-error: there may be none.
upsert(defineEndpoint({ ...key, access: "public", targetFunc: ({ principal }) => principal.subject }));
upsert(
  // @ts-expect-error: there may be none.
  defineEndpoint({ ...key, targetFunc: { GET: { access: "public", targetFunc: (all) => all.principal.subject } } }),
);
// @ts-expect-error: it is no access.
upsert(defineEndpoint({ ...key, access: "private", targetFunc: () => 1 }));
// @ts-expect-error: a misspelt column is still caught.
upsert({ ...key, acess: "public", targetFunc: ".t.f" });

const Pair = z.array(z.object({ kind: z.literal("a"), range: z.tuple([z.number(), z.literal(true)]) }));
upsert(defineEndpoint({ ...key, result: Pair, targetFunc: () => [{ kind: "a", range: [1, true] }] }));
upsert({ ...key, result, targetFunc: async (id: number) => ({ id, side: "sell" }) });
upsert(
  defineEndpoint({
    ...key,
    result,
    async *targetFunc() {
      yield { id: 1, side: "buy" };
    },
  }),
);
// @ts-expect-error: there is no such side.
upsert(defineEndpoint({ ...key, result, targetFunc: () => ({ id: 1, side: "hold" }) }));
upsert(
  defineEndpoint({
    ...key,
    result,
    async *targetFunc() {
      yield serverEvent({ id: 1, side: "buy" }, { id: 1 });
    },
  }),
);
upsert(
  defineEndpoint({ ...key, relativeUrl: "x/:id", result, targetFunc: ({ id }) => reply({ id: +id, side: "buy" }) }),
);
upsert({ ...key, targetFunc: { GET: ".t.f", PUT: { targetFunc: (id: string) => id }, POST: class {} } });
upsert({ ...key, targetFunc: { GET: { targetFunc: ".t.f", access: ({ subject }) => subject === "a" } } });
