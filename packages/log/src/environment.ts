import { DEBUG, rankOf, type Rank } from "./levels.js";

/** What the operator asked for, through variables and flags. */
export class Environment {
  readonly #env: Readonly<Record<string, string | undefined>>;
  readonly #argv: readonly string[];

  constructor(
    env: Readonly<Record<string, string | undefined>> = process.env,
    argv: readonly string[] = process.argv.slice(2),
  ) {
    this.#env = env;
    this.#argv = argv;
  }

  get isDebugging(): boolean {
    return this.#hasFlag("e");
  }

  get rank(): Rank | undefined {
    const level = this.#env.KDB_LOG_LEVEL?.trim();
    if (level) return rankOf(level, "KDB_LOG_LEVEL");
    return this.isDebugging ? DEBUG : undefined;
  }

  get output(): "color" | "syslog" | "json" | "basic" {
    if (this.#isOn("KDB_COLORS") || this.#hasFlag("logColors")) return "color";
    if (this.#isOn("KDB_LOG_SYSLOG") || this.#hasFlag("logSyslog")) return "syslog";
    return this.#isOn("KDB_LOG_JSON") || this.#hasFlag("logJson") ? "json" : "basic";
  }

  get allowsColor(): boolean {
    return !this.#env.NO_COLOR;
  }

  #hasFlag(name: string): boolean {
    return this.#argv.includes(`-${name}`) || this.#argv.includes(`--${name}`);
  }

  #isOn(variable: string): boolean {
    return !/^(0|false|no|off)?$/i.test(this.#env[variable]?.trim() ?? "");
  }
}
