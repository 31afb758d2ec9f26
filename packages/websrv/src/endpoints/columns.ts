import { inspect } from "node:util";
import { createOptionChecker, hasMethod, isRecord, MAX_TIMER_MS, rule, type Rules } from "@kc/internal";
import { ACCESS, LIMIT, METHOD_LIST } from "../check.js";
import { WebServerError } from "../errors.js";
import type { CsvSettings } from "../formats/format.js";
import { METHODS } from "../types.js";
import { isPlainPath, trimSlashes } from "../url.js";
import type { Deprecation, EndpointDefinition, EndpointKey, EndpointRow, MethodDefinition } from "./types.js";

export const invalidEndpoint = (message: string) => new WebServerError("InvalidEndpointException", message);
const check = createOptionChecker(invalidEndpoint);

export function invalidColumn(column: string, value: unknown, wanted: string): WebServerError {
  return invalidEndpoint(`The endpoint's ${column} is ${inspect(value, { depth: 0 })}. Pass ${wanted}.`);
}

function textRule(test: (text: string) => boolean, expected: string) {
  return { ...rule.matching((value) => typeof value === "string" && test(value), expected), quotesText: true };
}

const KEY_RULES: Rules<EndpointKey> = {
  library: rule.required(textRule((name) => !name.includes("/") && isPlainPath(name), "a name with no slash")),
  version: rule.required(
    rule.matching((n) => typeof n === "number" && /^\d+(\.\d+)?$/.test(String(n)), "a number such as 1 or 2.5"),
  ),
  relativeUrl: rule.required(
    textRule((path) => isPlainPath(trimSlashes(path)), "a path such as 'trades/latest', with no query"),
  ),
};

const TARGET = rule.either(
  rule.func,
  textRule((text) => /^\.?[^.]+(\.[^.]+)*$/.test(text), "a reference such as '.trade.vwap'"),
);

const isSchema = (value: unknown) => hasMethod((value as { "~standard"?: unknown } | null)?.["~standard"], "validate");

const METHOD_RULES: Rules<MethodDefinition> = {
  targetFunc: rule.required(TARGET),
  params: rule.matching(isSchema, "a Standard Schema, such as z.object({ … })"),
  access: ACCESS,
  description: rule.string,
  result: rule.matching((value) => isSchema(value) || isRecord(value), "a Standard Schema or a JSON Schema"),
  streams: rule.boolean,
};

const BY_METHOD = rule.options(
  Object.fromEntries(METHODS.map((method) => [method, rule.either(TARGET, rule.options(METHOD_RULES))])),
);

const COLUMN_RULES: Rules<EndpointRow> = {
  ...KEY_RULES,
  ...METHOD_RULES,
  targetFunc: {
    ...METHOD_RULES.targetFunc,
    ...rule.either(TARGET, { ...BY_METHOD, expected: "an object with a function for each method" }),
  },
  methods: METHOD_LIST,
  returnType: rule.either(rule.text, rule.listOf(rule.text, "a list of names")),
  csv: rule.options<CsvSettings>({ guardFormulas: rule.boolean, bom: rule.boolean }),
  passHeaders: rule.boolean,
  passRawBody: rule.boolean,
  kdbValues: rule.boolean,
  enabled: rule.boolean,
  deprecated: rule.either(rule.boolean, rule.string, rule.object),
  timeout: rule.duration(1),
  maxConcurrent: LIMIT,
  maxQueued: rule.integer(0, MAX_TIMER_MS),
  maxBodyBytes: LIMIT,
  // A row from `list` can be changed and upserted.
  url: rule.anything,
};

const DATE = rule.matching((value) => value instanceof Date || typeof value === "string", "a Date or an ISO 8601 date");

const DEPRECATION_RULES: Rules<Deprecation> = {
  since: DATE,
  sunset: DATE,
  link: textRule((link) => /^[!-;=?-~]+$/.test(link), "a percent-encoded URL"),
};

export function checkColumns(definition: EndpointDefinition): EndpointDefinition {
  const checked = check("The endpoint", definition, COLUMN_RULES);
  const { deprecated, maxQueued, maxConcurrent } = checked;
  if (isRecord(deprecated)) check("deprecated", deprecated, DEPRECATION_RULES);
  if (maxQueued !== undefined && maxConcurrent === undefined) throw invalidEndpoint("maxQueued needs maxConcurrent.");
  return checked;
}

const ANY_COLUMN = Object.fromEntries(Object.keys(COLUMN_RULES).map((name) => [name, rule.anything]));
const REMOVAL_RULES = { ...ANY_COLUMN, ...KEY_RULES };

/** A whole definition or row serves as its own key. */
export function toKey(key: EndpointKey): EndpointKey {
  const { library, version, relativeUrl } = check("The endpoint", key, REMOVAL_RULES);
  return { library, version, relativeUrl: trimSlashes(relativeUrl) };
}
