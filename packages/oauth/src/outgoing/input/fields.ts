import { isRecord, nearestName } from "@kc/internal";
import { OAuthError, type OAuthErrorCode } from "../../shared/errors.js";

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/**
 * Reads the values of a file, a server's reply or a registration. Null and the empty string count as absent. Errors name
 * the field and never its value, which may be a secret.
 */
export class Fields {
  readonly #values: Record<string, unknown>;
  readonly #code: OAuthErrorCode;
  readonly #where: string;

  /** @param where completes "'field' is missing from …" */
  constructor(values: unknown, code: OAuthErrorCode, where: string) {
    if (!isRecord(values)) throw new OAuthError(code, `Expected names and values in ${where}.`);
    this.#values = values;
    this.#code = code;
    this.#where = where;
  }

  /** Parses JSON without passing on the parser's message, which quotes the text. */
  static fromJson(text: string, code: OAuthErrorCode, where: string): Fields {
    return new Fields(parseJson(text, code, where), code, where);
  }

  get all(): Record<string, unknown> {
    return this.#values;
  }

  raw(name: string): unknown {
    const value = Object.hasOwn(this.#values, name) ? this.#values[name] : undefined;
    return value === null || value === "" ? undefined : value;
  }

  has(name: string): boolean {
    return this.raw(name) !== undefined;
  }

  /** The first of the names that is present, or else the usual one. */
  spelling(usual: string, ...others: string[]): string {
    return [usual, ...others].find((name) => this.has(name)) ?? usual;
  }

  text(name: string): string | undefined {
    const value = this.raw(name);
    if (value === undefined || typeof value === "string") return value;
    if (Number.isSafeInteger(value)) return (value as number).toString();
    throw this.invalid(name, "must be text");
  }

  requiredText(name: string): string {
    return this.text(name) ?? this.missing(name);
  }

  /** Text that can travel in a header, without the spaces and line ends that copying leaves around it. */
  token(name: string): string | undefined {
    const value = this.text(name)?.trim();
    if (value && !/^[ -~]+$/.test(value)) throw this.invalid(name, "must be one line of ASCII");
    return value || undefined;
  }

  requiredToken(name: string): string {
    return this.token(name) ?? this.missing(name);
  }

  /** Servers send these as numbers and as text. */
  number(name: string): number | undefined {
    const value = this.raw(name);
    if (value === undefined) return undefined;
    if (typeof value === "number" && Number.isFinite(value)) return value;
    if (typeof value === "string" && /^-?\d{1,15}(\.\d+)?$/.test(value.trim())) return Number(value);
    throw this.invalid(name, "must be a number");
  }

  url(name: string): string | undefined {
    const raw = this.raw(name);
    const value = raw instanceof URL ? raw.href : this.text(name)?.trim();
    if (value === undefined || (/^https?:\/\//i.test(value) && URL.canParse(value))) return value;
    throw this.invalid(name, "must be a URL that starts with https:// or http://");
  }

  requiredUrl(name: string): string {
    return this.url(name) ?? this.missing(name);
  }

  oneOf<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.text(name)?.trim().toLowerCase();
    if (value === undefined) return undefined;
    const choice = choices.find((candidate) => candidate.toLowerCase() === value);
    if (choice === undefined) throw this.invalid(name, `must be one of ${choices.join(", ")}`);
    return choice;
  }

  /** A lone text is a list of one. */
  list(name: string): string[] | undefined {
    if (!this.has(name)) return undefined;
    const items: unknown[] = [this.raw(name)].flat();
    if (items.every((item) => typeof item === "string")) return items;
    throw this.invalid(name, "must be a list of texts");
  }

  /** A text, or a list of them, as one text with spaces between. */
  words(name: string): string | undefined {
    return this.list(name)?.join(" ").trim().replace(/\s+/g, " ") || undefined;
  }

  headerName(name: string): string | undefined {
    const value = this.token(name);
    if (value !== undefined && !HEADER_NAME.test(value)) throw this.invalid(name, "must be the name of a header");
    return value?.toLowerCase();
  }

  /** The object under `name`. */
  inner(name: string): Fields {
    return new Fields(this.raw(name), this.#code, `'${name}' of ${this.#where}`);
  }

  /** An object whose values are all text. */
  dictionary(name: string): Record<string, string> {
    if (!this.has(name)) return {};
    const inner = this.inner(name);
    const present = Object.keys(inner.all).filter((key) => inner.has(key));
    return Object.fromEntries(present.map((key) => [key, inner.requiredText(key)]));
  }

  /** For values that other programs add their own names to. A slip in one of `known` would leave it unused. */
  refuseMisspellings(known: readonly string[], maxSlips?: number): void {
    const absent = known.filter((name) => !this.has(name));
    for (const name of Object.keys(this.#values)) {
      const meant = this.has(name) && !known.includes(name) && nearestName(name, absent, maxSlips);
      if (meant) throw this.invalid(name, `would not be used. Write ${meant}`);
    }
  }

  missing(name: string, hint = ""): never {
    throw new OAuthError(this.#code, `'${name}' is missing from ${this.#where}. ${hint}`.trim());
  }

  invalid(name: string, problem: string): OAuthError {
    return new OAuthError(this.#code, `'${name}' in ${this.#where} ${problem}.`);
  }
}

export function parseJson(text: string, code: OAuthErrorCode, where: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch (error) {
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const end = Number(position) + text.length - text.trimStart().length;
    const place = position === undefined ? "" : ` The fault is on line ${text.slice(0, end).split("\n").length}.`;
    throw new OAuthError(code, `Expected JSON in ${where}.${place}`);
  }
}
