import { isRecord } from "../shapes.js";
import { nearestName } from "./nearest-name.js";
import type { Rule } from "./rules.js";

type Table = Readonly<Record<string, Rule>>;

export interface OptionChecker {
  /** Checks the options of the function `owner`, and returns them, without any `null` that stands for absence. */
  <Options>(owner: string, options: Options, rules: Table): Options;
  /** Checks one value, such as an argument, and returns it. */
  value<Value>(name: string, value: Value, rule: Rule): Value;
}

/**
 * Makes a package's option checker, whose errors come from `invalid`. An unknown name is refused, since ignoring it
 * could drop a filter or a safeguard. `null` is an option that is left out, unless its rule gives `null` a meaning.
 */
export function createOptionChecker(invalid: (message: string) => Error): OptionChecker {
  function checkValue<Value>(name: string, value: Value, rule: Rule): Value {
    if (rule.test(value)) return value;
    throw invalid(`${name} must be ${rule.expected}, not ${describeValue(value, rule.quotesText)}.`);
  }

  function unknownOption(owner: string, prefix: string, name: string, rules: Table): Error {
    const names = Object.keys(rules);
    const meant = nearestName(name, names);
    const problem = `${owner} has no option ${prefix}${JSON.stringify(name.slice(0, 60)).slice(1, -1)}.`;
    const hint = meant === undefined ? "" : ` Did you mean ${prefix}${meant}?`;
    return invalid(`${problem}${hint} The options are ${names.join(", ")}.`);
  }

  function checkFields(owner: string, prefix: string, given: Record<string, unknown>, rules: Table) {
    let checked = given;
    for (const name in given) {
      if (!Object.hasOwn(rules, name)) throw unknownOption(owner, prefix, name, rules);
      const rule = rules[name]!;
      const value = given[name];
      if (value === undefined) continue;
      let kept: unknown = value;
      if (value === null && !rule.keepsNull) kept = undefined;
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

function describeValue(value: unknown, quotesText = false): string {
  if (value == null || typeof value === "number" || typeof value === "boolean") return String(value);
  if (typeof value === "string" && (quotesText || /^(|true|false|-?\d{1,5})$/.test(value))) {
    return `the string ${JSON.stringify(value.slice(0, 60))}`;
  }
  return `that ${Array.isArray(value) ? "list" : typeof value}`;
}
