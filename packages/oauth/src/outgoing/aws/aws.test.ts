import { SignatureV4 } from "@smithy/signature-v4";
import fc from "fast-check";
import { createHash, createHmac } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { describeWith, sharedPath } from "#test-support/needs.js";
import { tempDir } from "#test-support/temp.js";
import { signAwsV4 } from "../../index.js";
import { advance, formOf, setUp } from "../testing/outgoing.js";

const keys = { AccessKeyId: "AKID", SecretAccessKey: "secret" };
const bucket = "https://b.s3.eu-west-2.amazonaws.com/";

describeWith("test data", "AWS's signing suite", () => {
  const { cases } = JSON.parse(readFileSync(sharedPath("auth", "sigv4.json"), "utf8"));

  test.each(cases)("$name", ({ context, request, header }) => {
    const [head, ...body] = request.split("\n\n");
    const [line, ...fields] = head.trimEnd().split(/\n(?![ \t])/);
    const [, method, path] = /^(\S+) (.*) \S+$/.exec(line);
    const headers = fields.map((field) => /^([^:]+):(.*)$/s.exec(field).slice(1));
    const { access_key_id, secret_access_key, token } = context.credentials;
    const Token = context.omit_session_token ? undefined : token;
    const credentials = { AccessKeyId: access_key_id, SecretAccessKey: secret_access_key, Token };
    const { region, service, normalize, sign_body: signBody } = context;
    const options = { credentials, region, service, normalize, signBody, date: new Date(context.timestamp) };
    const signed = signAwsV4({ method, path, headers, body: body.join("\n\n") }, options);
    expect(signed.signature).toBe(header.signature);
    expect(header.signedRequest).toContain(`Authorization:${new Map(signed.headers).get("authorization")}\n`);
  });
});

test("signatures equal the AWS SDK's, for S3 and for services that escape the path twice", async () => {
  class Sha256 {
    constructor(key) {
      this.hash = key ? createHmac("sha256", key) : createHash("sha256");
    }
    update = (data) => void this.hash.update(data);
    digest = async () => this.hash.digest();
  }
  const word = fc.string({ unit: fc.constantFrom(..."ab.+ é%=&~*/-"), maxLength: 5 });
  const escape = (text) => encodeURIComponent(text).replaceAll("*", "%2A");
  const agrees = async (service, segments, query, body) => {
    const credentials = { accessKeyId: "AKID", secretAccessKey: "secret", sessionToken: "token" };
    const [date, region, headers] = [new Date(1e12), "eu-west-2", { host: "h.test", "x-note": " a   b " }];
    const path = `/${segments.map(escape).join("/")}`;
    const isS3 = service === "s3";
    const sdk = new SignatureV4({
      credentials,
      region,
      service,
      sha256: Sha256,
      uriEscapePath: !isS3,
      applyChecksum: isS3,
    });
    const theirs = await sdk.sign({ method: "PUT", path, query, headers, body }, { signingDate: date });
    const search = Object.entries(query).map((pair) => pair.map(escape).join("="));
    const request = { method: "PUT", path: `${path}?${search.join("&")}`, headers, body };
    expect(Object.fromEntries(signAwsV4(request, { credentials, region, service, date }).headers)).toEqual(
      theirs.headers,
    );
  };
  const inputs = [
    fc.constantFrom("s3", "execute-api"),
    fc.array(word),
    fc.dictionary(word.filter(Boolean), word),
    word,
  ];
  await fc.assert(fc.asyncProperty(...inputs, agrees), { seed: 5, numRuns: 300 });
});

function signer(type, info, env = {}) {
  const { credentials, intercept } = setUp({ env });
  credentials.register(type, "*", "", info);
  /** `key/region/service` */
  const scopeFor = async (url = bucket, options = {}) =>
    /Credential=(\w+)\/\d+(\/.*)\/aws4/
      .exec((await intercept(url, options)).headers.authorization)
      .slice(1)
      .join("");
  return { intercept, scopeFor };
}

describe("service and region", () => {
  test.each([
    ["sqs.eu-west-2.amazonaws.com", "eu-west-2/sqs"],
    ["my.sqs.bucket.s3-fips.dualstack.us-gov-west-1.amazonaws.com", "us-gov-west-1/s3"],
    ["b.s3-eu-west-1.amazonaws.com", "eu-west-1/s3"],
    ["b.s3.amazonaws.com", "ap-south-1/s3"],
    ["iam.amazonaws.com", "us-east-1/iam"],
    ["abc.execute-api.cn-north-1.amazonaws.com.cn", "cn-north-1/execute-api"],
    ["email.us-east-2.amazonaws.com", "us-east-2/ses"],
    ["api.ecr.us-east-2.amazonaws.com", "us-east-2/ecr"],
    ["search-x.us-east-2.es.amazonaws.com", "us-east-2/es"],
    ["iam.us-gov.amazonaws.com", "us-gov-west-1/iam"],
    ["iam-fips.global.api.aws", "us-east-1/iam"],
    ["route53.amazonaws.com.cn", "cn-northwest-1/route53"],
    ["budgets.amazonaws.com", "us-east-1/budgets"],
    ["global.health.amazonaws.com", "us-east-1/health"],
    ["greengrass-ats.iot.eu-west-2.amazonaws.com", "eu-west-2/greengrass"],
    ["mturk-requester-sandbox.us-east-1.amazonaws.com", "us-east-1/mturk-requester"],
    ["abc.eu-west-2.aoss.amazonaws.com", "eu-west-2/aoss"],
    ["db.cluster-abc.eu-west-2.neptune.amazonaws.com", "eu-west-2/neptune-db"],
    ["123456789012.ddb.eu-west-2.amazonaws.com", "eu-west-2/dynamodb"],
    ["abc-ats.iot.eu-west-2.amazonaws.com", "eu-west-2/iotdata"],
    ["iot.eu-west-2.amazonaws.com", "eu-west-2/iot"],
    ["appconfigdata.eu-west-2.amazonaws.com", "eu-west-2/appconfig"],
    ["metering.marketplace.us-east-2.amazonaws.com", "us-east-2/aws-marketplace"],
    ["sync-states-fips.us-east-2.amazonaws.com", "us-east-2/states"],
    ["pinpoint.us-east-2.amazonaws.com", "us-east-2/mobiletargeting"],
    ["kafka.us-east-2.amazonaws.com", "us-east-2/kafka"],
    ["vpce-1a-b.sqs.us-east-2.vpce.amazonaws.com", "us-east-2/sqs"],
    ["abc.lambda-url.us-east-2.on.aws", "us-east-2/lambda"],
  ])("come from %s", async (host, scope) => {
    expect(await signer("aws_cred", keys, { AWS_REGION: "ap-south-1" }).scopeFor(`https://${host}`)).toBe(
      `AKID/${scope}`,
    );
  });

  test("come from the request first and the registration next, and are asked for when nothing tells", async () => {
    const { scopeFor } = signer("aws_cred", { ...keys, service: "a", region: "b" });
    expect([await scopeFor(), await scopeFor(bucket, { region: "c" })]).toEqual(["AKID/b/a", "AKID/c/a"]);
    const error = await failure(signer("aws_cred", keys).scopeFor("https://store.test"));
    expect(error).toMatchObject({ code: "SigningFailedException", message: expect.stringContaining("Give 'service'") });
  });
});

test.each([
  "shop-123.eu-west-2.elb.amazonaws.com",
  "shop-abc.elb.eu-west-2.amazonaws.com",
  "ec2-192-0-2-1.compute-1.amazonaws.com",
  "ec2-192-0-2-1.eu-west-2.compute.amazonaws.com",
  "b.s3-website-eu-west-1.amazonaws.com",
  "vpce-1a-b.vpce-svc-0c.us-east-2.vpce.amazonaws.com",
  "123456789012.dkr.ecr.eu-west-2.amazonaws.com",
  "b-1a.mq.eu-west-2.amazonaws.com",
  "abc.gr7.eu-west-2.eks.amazonaws.com",
  "shop.ecs.eu-west-2.on.aws",
  "checkip.amazonaws.com",
])("%s is no API of AWS's, so a wildcard signs for it only when a service is named", async (host) => {
  for (const info of [keys, () => keys]) {
    const { intercept, scopeFor } = signer("aws_cred", info);
    expect(Object.keys((await intercept(`https://${host}`)).headers).join()).not.toMatch(/authorization|x-amz/);
    expect(await scopeFor(`https://${host}`, { service: "s3" })).toBe("AKID/us-east-1/s3");
  }
  const { credentials, intercept } = setUp();
  credentials.register("aws_cred", host, "", keys);
  await expect(intercept(`https://${host}`)).rejects.toThrow("Give 'service'");
});

test("OpenSearch Serverless gets the hash of the body in a signed header", async () => {
  const { intercept } = signer("aws_cred", keys);
  const { headers } = await intercept("https://abc.eu-west-2.aoss.amazonaws.com/i/_doc", { body: "{}" }, "POST");
  expect(headers["x-amz-content-sha256"]).toBe(createHash("sha256").update("{}").digest("hex"));
  expect(headers.authorization).toContain("x-amz-content-sha256");
});

test.each(["date=2024.01.02/a+b é.csv", "date%3d2024.01.02%2Fa%2Bb%20%C3%A9.csv"])(
  "the S3 key %s is sent in the spelling that is signed",
  async (key) => {
    const { intercept } = signer("aws_cred", keys);
    const { path } = await intercept(`${new URL(bucket).origin}/${key}?versionId=a%2Fb`);
    expect(path).toBe("/date%3D2024.01.02/a%2Bb%20%C3%A9.csv?versionId=a%2Fb");
    expect((await intercept("https://sqs.eu-west-2.amazonaws.com/a+b%2Fc")).path).toBe("/a+b%2Fc");
  },
);

test("a presigned URL is not signed again, and a stream is refused outside S3", async () => {
  const { intercept } = signer("aws_cred", keys);
  expect((await intercept(`${bucket}?X-Amz-Signature=1`)).headers).not.toHaveProperty("authorization");
  const options = { service: "sqs", body: Readable.from(["x"]) };
  expect((await failure(intercept(bucket, options, "POST"))).code).toBe("SigningFailedException");
});

describe("temporary keys", () => {
  const inAnHour = () => new Date(Date.now() + 3_600_000).toISOString();
  const stsReply = (id) => `<AssumeRoleWithWebIdentityResponse><AssumeRoleWithWebIdentityResult>
    <AssumedRoleUser><Arn>arn:aws:sts::123456789012:assumed-role/reader/s</Arn></AssumedRoleUser>
    <Credentials><AccessKeyId>${id}</AccessKeyId><SecretAccessKey>s</SecretAccessKey>
    <SessionToken>a&amp;b&#x2B;</SessionToken><Expiration>${inAnHour()}</Expiration></Credentials>
    </AssumeRoleWithWebIdentityResult></AssumeRoleWithWebIdentityResponse>`;

  test("are renewed from token_uri before they expire", async () => {
    const endpoint = await serve(() => ({ ...keys, AccessKeyId: "NEW", Token: "t2", Expiration: inAnHour() }));
    const Expiration = inAnHour().replace(/[-:]|\.\d+/g, "");
    const { intercept } = signer("aws_cred", { ...keys, Token: "t1", Expiration, token_uri: endpoint.url });
    const sent = async () => (await intercept(bucket)).headers["x-amz-security-token"];
    expect(await sent()).toBe("t1");
    advance(3_400_000);
    await expect.poll(sent).toBe("t2");
  });

  test("are renewed from STS with the token file as it is then", async () => {
    const sts = await serve((_, response, count) => response.end(stsReply(`K${count}`)));
    const file = join(tempDir(), "token");
    const info = { initial_sts_response: stsReply("K0"), web_identity_token_file: file };
    const { scopeFor, intercept } = signer("aws_sts", info, { AWS_ENDPOINT_URL_STS: sts.url });
    expect((await intercept(bucket)).headers["x-amz-security-token"]).toBe("a&b+");
    for (const round of [1, 2]) {
      writeFileSync(file, `\uFEFFjwt${round}\r\n`);
      advance(3_600_000);
      expect(await scopeFor()).toBe(`K${round}/eu-west-2/s3`);
      expect(formOf(sts.requests.at(-1))).toEqual({
        Action: "AssumeRoleWithWebIdentity",
        Version: "2011-06-15",
        RoleArn: "arn:aws:iam::123456789012:role/reader",
        RoleSessionName: expect.stringMatching(/^[\w+=,.@-]{2,64}$/),
        WebIdentityToken: `jwt${round}`,
      });
    }
  });

  test("that STS refuses give its reason, without the token", async () => {
    const xml =
      "<ErrorResponse><Error><Code>InvalidIdentityToken</Code><Message>Bad: hunter2</Message></Error></ErrorResponse>";
    const sts = await serve((_, response) => response.writeHead(400).end(xml));
    const info = { token_uri: sts.url, web_identity_token_file: join(tempDir({ token: "hunter2" }), "token") };
    await expect(signer("aws_sts", info).scopeFor()).rejects.toThrow("answered 400 (InvalidIdentityToken: Bad: ***)");
  });

  test("may come from a function, as the SDK spells them", async () => {
    let calls = 0;
    const supply = async () => ({ accessKeyId: `K${++calls}`, secretAccessKey: "s", expiration: new Date(inAnHour()) });
    const { scopeFor } = signer("aws_cred", supply);
    expect([await scopeFor(), await scopeFor()]).toEqual(["K1/eu-west-2/s3", "K1/eu-west-2/s3"]);
    advance(3_600_000);
    expect(await scopeFor()).toBe("K2/eu-west-2/s3");
  });
});
