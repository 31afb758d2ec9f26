import { inspect } from "node:util";
import { messageOf } from "../errors.js";
import { hasMethod } from "../shapes.js";
import { escapeLines } from "./escape.js";
import type { Printer } from "./template.js";

/** One log call, with each `{}` filled in. */
export interface Line {
  readonly text: string;
  readonly fields: object | undefined;
  readonly error: Error | undefined;
}

export const PRINTER: Printer = {
  text: (value) => (Object(value) === value ? inspect(value, { breakLength: Infinity, depth: 4 }) : String(value)),
  summary: (error) => `${error.name}: ${messageOf(error)}`,
};

/** Gives the arguments that one family of loggers expects. */
export type Dialect = (line: Line) => unknown[];

/** pino and bunyan take the error or the fields first. */
const objectFirst: Dialect = ({ text, fields, error }) => {
  if (fields) return [error ? { ...fields, err: error } : fields, text];
  return error ? [error, text] : [text];
};

/** winston drops a second argument when the message has a `%s` in it, so it gets the record that it would have made. */
const oneRecord: Dialect = ({ text, fields, error }) => {
  if (!error) return [{ ...fields, message: escapeLines(text) }];
  const reason = messageOf(error);
  const message = escapeLines(text.includes(reason) ? text : `${text} ${reason}`.trimStart());
  const cause = error.cause === undefined ? undefined : { cause: messageOf(error.cause) };
  return [{ ...error, ...cause, ...fields, message, stack: error.stack }];
};

/** `console` and its like take the message first. */
const messageFirst: Dialect = ({ text, fields, error }) => {
  const pairs = Object.entries(fields ?? {}).filter(([, value]) => value !== undefined);
  const line = [text, ...pairs.map(([key, value]) => `[ ${key}: ${PRINTER.text(value)} ]`)].join(" ");
  if (!error) return [escapeLines(line)];
  // A `%d` in a URL would be taken for a format, and would swallow the error.
  return /%[sdifjoOc%]/.test(line) ? [escapeLines(`${line} ${inspect(error)}`)] : [escapeLines(line), error];
};

const isWinston = (logger: object): boolean => hasMethod(logger, "startTimer") && hasMethod(logger, "log");

export function dialectOf(logger: object): Dialect {
  const isPino = Symbol.for("pino.serializers") in logger || hasMethod(logger, "bindings");
  if (isPino || hasMethod(logger, "addSerializers")) return objectFirst;
  return isWinston(logger) ? oneRecord : messageFirst;
}
