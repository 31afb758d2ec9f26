import { rule, type Rules } from "@kc/internal";
import { successEnvelope } from "../envelope.js";
import { checkOptions, invalidOption, WebServerError } from "../errors.js";
import { isWhole, type Piece } from "./body.js";
import { BUILT_IN } from "./built-in.js";
import { format, type Format, type ReturnTypeDefinition, type StreamingReturnType, type Write } from "./format.js";

type Definition = ReturnTypeDefinition | StreamingReturnType;

const isContentType = (text: unknown) => typeof text === "string" && /^[\w.+-]+\/[\w.+-]+ *(;[ -~]*)?$/.test(text);

const RULES: Rules<ReturnTypeDefinition & StreamingReturnType> = {
  contentType: rule.required(rule.matching(isContentType, "a content type such as 'text/markdown'")),
  convert: rule.func,
  stream: rule.func,
};

function checkPiece(source: string, piece: unknown): Piece {
  if (isWhole(piece)) return piece;
  throw new TypeError(`${source} returned ${typeof piece}. Return a string or bytes.`);
}

async function* onlyItem(item: unknown): AsyncGenerator<unknown> {
  yield await item;
}

function toFormat(name: string, definition: Definition): Format {
  const option = `returnTypes.${name}`;
  if (!/^[\w-]+$/.test(name)) throw invalidOption("The name of a return type", name, "letters, digits, _ and - only");
  checkOptions("createServer", { [option]: definition }, { [option]: rule.required(rule.options(RULES)) });
  const { contentType, convert, stream } = definition as Definition &
    Partial<ReturnTypeDefinition & StreamingReturnType>;
  const write: Write | undefined =
    convert &&
    ((result, url, status) => checkPiece(`${option}.convert`, convert(result, successEnvelope(url, result, status))));
  // Readers of data frames take `.arrow` for Arrow's file format, and refuse a stream under that name.
  const suffixes = /^application\/vnd\.apache\.arrow\.stream\b/i.test(contentType)
    ? [...new Set(["arrows", name])]
    : [name];
  if (!stream) {
    if (write) return format(suffixes, contentType, write);
    throw new WebServerError("InvalidOptionException", `createServer needs ${option}.convert or ${option}.stream.`);
  }
  const writeAll = async function* (items: AsyncIterable<unknown>) {
    for await (const piece of stream(items)) yield checkPiece(`${option}.stream`, piece);
  };
  const writeOne = write ?? ((result: unknown) => writeAll(onlyItem(result)));
  return format(suffixes, contentType, writeOne, { writeStream: writeAll, writeBatches: writeAll });
}

export function createReturnTypes(extra: Readonly<Record<string, Definition>>): ReadonlyMap<string, Format> {
  const formats = new Map<string, Format>(Object.entries(BUILT_IN));
  for (const [name, definition] of Object.entries(extra)) formats.set(name, toFormat(name, definition));
  return formats;
}
