import { isRecord } from "../shapes.js";
import { nearestName, plainName } from "./nearest-name.js";
import type { Rule } from "./rules.js";

type Table = Readonly<Record<string, Rule>>;

interface Policy {
  /** Makes the package's own error. */
  invalid: (message: string) => Error;
  /**
   * What an unknown name gets when it resembles no option. A function that was released ignoring such names must
   * `warn`, so that programs which pass them keep working. A name that is plainly meant as an option is always refused.
   */
  unknownNames: "refuse" | "warn";
  /** Whether `null` stands for an option that is left out. */
  nullIsAbsent?: boolean;
}

export interface OptionChecker {
  /** Checks the options of the function `owner`, and returns them, without any `null` that stands for absence. */
  <Options>(owner: string, options: Options, rules: Table): Options;
  /** Checks one value, such as an argument, and returns it. */
  value<Value>(name: string, value: Value, rule: Rule): Value;
}

const MAX_WARNINGS = 1000;

/** Makes a package's option checker. */
export function createOptionChecker({ invalid, unknownNames, nullIsAbsent = false }: Policy): OptionChecker {
  const warned = new Set<string>();

  function checkValue<Value>(name: string, value: Value, rule: Rule): Value {
    if (rule.test(value)) return value;
    throw invalid(`${name} must be ${rule.expected}, not ${describeValue(value, rule.quotesText)}.`);
  }

  function reportUnknown(owner: string, prefix: string, name: string, given: Record<string, unknown>, rules: Table) {
    const problem = `${owner} has no option ${prefix}${JSON.stringify(name.slice(0, 60)).slice(1, -1)}.`;
    const meant = meantName(name, given, rules);
    if (meant !== undefined) throw invalid(`${problem} Did you mean ${prefix}${meant}?`);
    const choices = `The options are ${Object.keys(rules).join(", ")}.`;
    if (unknownNames === "refuse") throw invalid(`${problem} ${choices}`);
    if (warned.has(problem) || warned.size >= MAX_WARNINGS) return;
    warned.add(problem);
    process.emitWarning(`${problem} It is ignored. ${choices}`, { code: "KC_UNKNOWN_OPTION" });
  }

  function checkFields(owner: string, prefix: string, given: Record<string, unknown>, rules: Table) {
    let checked = given;
    for (const name in given) {
      const value = given[name];
      if (value === undefined) continue;
      const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
      let kept: unknown = value;
      if (value === null && nullIsAbsent && !rule?.test(null)) kept = undefined;
      else if (!rule) reportUnknown(owner, prefix, name, given, rules);
      else if (!rule.test(value)) checkValue(prefix + name, value, rule);
      else if (rule.fields) kept = checkInner(owner, `${prefix}${name}.`, value, rule.fields);
      if (kept !== value) checked = withField(checked, name, kept);
    }
    for (const name of requiredNames(rules)) {
      if (checked[name] === undefined) throw invalid(`${owner} needs ${prefix}${name}: ${rules[name]!.expected}.`);
    }
    return checked;
  }

  function checkInner(owner: string, prefix: string, value: unknown, rules: Table): unknown {
    if (!Array.isArray(value)) return isRecord(value) ? checkFields(owner, prefix, value, rules) : value;
    const items = value.map((item) => checkInner(owner, prefix, item, rules));
    return items.every((item, index) => Object.is(item, value[index])) ? value : items;
  }

  const requiredByTable = new WeakMap<Table, string[]>();
  function requiredNames(rules: Table): string[] {
    let names = requiredByTable.get(rules);
    if (!names) requiredByTable.set(rules, (names = Object.keys(rules).filter((name) => rules[name]!.required)));
    return names;
  }

  function check<Options>(owner: string, options: Options, rules: Table): Options {
    if (isRecord(options)) return checkFields(owner, "", options, rules) as Options;
    throw invalid(`The options of ${owner} must be an object, not ${describeValue(options)}.`);
  }

  return Object.assign(check, { value: checkValue });
}

/** The copy keeps the prototype, because options can be an instance of the caller's class. */
function withField(options: Record<string, unknown>, name: string, value: unknown): Record<string, unknown> {
  return Object.setPrototypeOf(
    { ...options, [name]: value },
    Object.getPrototypeOf(options) as object,
  ) as typeof options;
}

/** If the caller also gave the option that a name resembles, the name is no misspelling. So only absent options count. */
function meantName(name: string, given: Record<string, unknown>, rules: Table): string | undefined {
  const absent = Object.keys(rules).filter((option) => given[option] === undefined);
  const isAlias = (alias: string) => plainName(alias) === plainName(name);
  return absent.find((option) => rules[option]!.aliases?.some(isAlias)) ?? nearestName(name, absent);
}

function describeValue(value: unknown, quotesText = false): string {
  if (value == null || typeof value === "number" || typeof value === "boolean") return String(value);
  if (typeof value === "string" && (quotesText || /^(|true|false|-?\d{1,5})$/.test(value))) {
    return `the string ${JSON.stringify(value.slice(0, 60))}`;
  }
  return `that ${Array.isArray(value) ? "list" : typeof value}`;
}
