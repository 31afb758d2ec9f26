// types.test.ts compiles this file. Nothing runs it.
import type { Credentials, TokenReply } from "../../index.js";

declare const credentials: Credentials;
declare const reply: TokenReply;
const client = { token_uri: "https://login.test/token", client_id: "c" };
const keys = { AccessKeyId: "a", SecretAccessKey: "b" };

credentials.register("oauth2", "a.test", "", { ...client, client_secret: process.env.SECRET, scope: ["a"] });
credentials.register("oauth2", "a.test", "", { ...reply, ...client });
credentials.register("oauth2", "a.test", "", reply);
credentials.register("oauth2", "a.test", "", () => ({ access_token: "t", instance_url: "u" }));
credentials.register("aws_sts", "a.test", "", { role_arn: "arn", source_credentials: keys });

// @ts-expect-error The field is client_secret.
credentials.register("oauth2", "a.test", "", { ...client, client_secrt: "s" });
// @ts-expect-error The field is scope.
credentials.register("oauth2", "a.test", "", { ...reply, scopes: "a" });
// @ts-expect-error The field is pass.
credentials.register("basic", "a.test", "", { user: "u", pass: "p", password: "p" });
// @ts-expect-error The field is name.
credentials.register("api_key", "a.test", "", { key: "k", header: "x-key" });
// @ts-expect-error The field is region.
credentials.register("aws_cred", "a.test", "", { ...keys, regoin: "r" });
// @ts-expect-error The field is Token.
credentials.register("aws_sts", "a.test", "", { role_arn: "arn", source_credentials: { ...keys, Tokn: "t" } });
// @ts-expect-error The field is account_name.
credentials.register("azure", "a.test", "", { account: "a", shared_key: "k" });
// @ts-expect-error The field is another type's.
credentials.register("basic", "a.test", "", { user: "u", pass: "p", scope: "a" });
