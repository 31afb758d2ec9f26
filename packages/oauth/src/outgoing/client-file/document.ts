import { withRequire } from "@kc/internal";
import type { Document, YAMLMap } from "yaml";
import { requireYaml } from "../../../lazy.cjs";
import { OAuthError } from "../../shared/errors.js";

const SETTING_LINE =
  /^\s*(oauth\s*:\s*(#.*)?|#.*|(\w+_(url|uri|id|type|secret|token|at|method|version|file|alg|audience)|issuer|username|password|scope)\s*:.*)?$/;
const NULLS = /^(~|null|Null|NULL)$/;

let library: ReturnType<typeof requireYaml> | undefined;
const yaml = () => (library ??= withRequire(requireYaml));

/** The YAML of a client file: its settings, flat or under `oauth:`, and a way to change them that keeps the rest. */
export class ConfigDocument {
  readonly #document: Document;
  readonly #settings: YAMLMap;
  readonly #lineEnd: string;

  constructor(text: string, where: string) {
    const { isMap, YAMLMap } = yaml();
    this.#lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
    const lines = text.split(/\r\n|\r|\n/);
    const asWritten = parse(lines);
    const { document, fault } = asWritten.fault && lines.every(isSettingLine) ? parse(realign(lines)) : asWritten;
    if (fault) throw new OAuthError("InvalidConfigFileException", `Line ${fault.line} of ${where} ${fault.problem}.`);

    const top = (document.contents ??= new YAMLMap());
    if (!isMap(top)) {
      throw new OAuthError("InvalidConfigFileException", `Expected lines such as 'client_id: name' in ${where}.`);
    }
    const nested = top.get("oauth");
    this.#document = document;
    this.#settings = isMap(nested) ? nested : top;
  }

  get values(): Record<string, unknown> {
    return this.#valuesOf(this.#settings, ["params"]);
  }

  /** Undefined removes a setting. Values are quoted, so that no other reader takes one for a number. */
  set(name: string, value: string | undefined): void {
    if (value === undefined) return void this.#settings.delete(name);
    const { isScalar, Scalar } = yaml();
    const old: unknown = this.#settings.get(name, true);
    const scalar = isScalar(old) ? old : new Scalar(value);
    this.#settings.set(name, Object.assign(scalar, { value, type: Scalar.QUOTE_DOUBLE }));
  }

  toString(): string {
    return this.#document.toString({ lineWidth: 0 }).replaceAll("\n", this.#lineEnd);
  }

  /** Only the maps under `nested` are opened, so that an alias of its own parent cannot make this endless. */
  #valuesOf({ items }: YAMLMap, nested: string[] = []): Record<string, unknown> {
    const entries = items.map(({ key, value }): [string, unknown] => {
      const name = String(key).trim();
      return [name, nested.includes(name) && yaml().isMap(value) ? this.#valuesOf(value) : this.#valueOf(value)];
    });
    return Object.fromEntries(entries);
  }

  #valueOf(given: unknown): unknown {
    const { isAlias, isScalar, isSeq, Scalar } = yaml();
    const node = isAlias(given) ? given.resolve(this.#document) : given;
    if (isSeq(node)) return node.items.map((item) => (isScalar(item) ? item.value : {}));
    if (!isScalar(node)) return node ? {} : undefined;
    return node.type === Scalar.PLAIN && NULLS.test(String(node.value)) ? undefined : node.value;
  }
}

const isSettingLine = (line: string) => SETTING_LINE.test(line);

/** Stray spaces, tabs and no-break spaces are errors in YAML, but harmless in a file of nothing but our settings. */
function realign(lines: string[]): string[] {
  const tidy = lines.map((line) => line.trim().replace(/^(\w+)\s*:\s+/, "$1: "));
  const nesting = tidy.findIndex((line) => /^oauth\s*:/.test(line));
  return tidy.map((line, at) => (nesting >= 0 && at > nesting && line ? `  ${line}` : line));
}

/** The parser's own messages are not passed on, since they quote the text. */
function parse(lines: string[]): { document: Document; fault?: { line: number; problem: string } } {
  const { LineCounter, parseDocument } = yaml();
  const lineCounter = new LineCounter();
  // In the failsafe schema every value is text, so a password of 007 stays 007.
  const document = parseDocument(lines.join("\n"), { schema: "failsafe", prettyErrors: false, lineCounter });
  const [error] = [...document.errors, ...document.warnings];
  const offset = error?.pos[0] ?? findStrayMarker(document);
  if (offset === undefined) return { document };
  const problem =
    error?.code === "DUPLICATE_KEY"
      ? "repeats a name"
      : "is not valid YAML. Write 'name: value', with quotes around a value that has punctuation";
  return { document, fault: { line: lineCounter.linePos(offset).line, problem } };
}

/** A bare secret that starts with `*` or `&` parses, as an alias of nothing or as the anchor of nothing. */
function findStrayMarker(document: Document): number | undefined {
  const { isAlias, isScalar, visit } = yaml();
  let offset: number | undefined;
  visit(document, {
    Node(_, node) {
      const isStray = isAlias(node) ? !node.resolve(document) : isScalar(node) && node.anchor && !node.source;
      if (isStray) offset ??= node.range?.[0];
    },
  });
  return offset;
}
