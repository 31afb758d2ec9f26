import { isPlainObject } from "@kc/internal";
import { statusError } from "../errors.js";
import { parseRequestJson } from "../json.js";
import type { Args } from "../types.js";

export type Id = string | number | bigint;

export interface Message {
  /** The members of the JSON object. Those that are objects or arrays may be only stand-ins. */
  readonly fields: Args;
  readonly bytes: number;
  params(): unknown;
}

/** A shorter message costs less to parse whole than to take apart. */
const SHORT_LENGTH = 2_048;

/** The JSON with each object or array inside the outermost one replaced by `[n]`, and those texts by their n. */
function cutOutNested(json: string): { outline: string; nested: string[] } {
  const nested: string[] = [];
  let outline = "";
  let depth = 0;
  let copied = 0;
  let isInString = false;
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += Number(character === "\\");
    else if ((character === "{" || character === "[") && ++depth === 2) {
      outline += `${json.slice(copied, at)}[${nested.length}]`;
      copied = at;
      if (nested.length > 16) throw statusError(400, "A message must be a JSON object, with its values in params");
    } else if ((character === "}" || character === "]") && depth-- === 2) {
      nested.push(json.slice(copied, (copied = at + 1)));
    }
  }
  if (depth !== 0) throw statusError(400, "The JSON is malformed: its brackets do not match");
  return { outline: outline + json.slice(copied), nested };
}

/** Reads a text frame. A long message's `params` are parsed only when they are asked for, after authentication. */
export function readMessage(data: Buffer): Message {
  const json = data.toString();
  const { outline, nested } = json.length > SHORT_LENGTH ? cutOutNested(json) : { outline: json, nested: undefined };
  const fields = parseRequestJson(outline);
  if (!isPlainObject(fields)) throw statusError(400, "A message must be a JSON object");
  const { params } = fields;
  const isCutOut = nested !== undefined && Array.isArray(params);
  return {
    fields,
    bytes: data.length,
    params: () => (isCutOut ? parseRequestJson(nested[params[0] as number]!) : params),
  };
}

export function toId(id: unknown): Id | undefined {
  if (typeof id === "string" || typeof id === "number" || typeof id === "bigint") return id;
  if (id == null) return undefined;
  throw statusError(400, "id must be a string or a number");
}
