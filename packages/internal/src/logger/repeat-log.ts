import { messageOf } from "../errors.js";

interface Logger {
  warn(template: string, ...values: unknown[]): void;
}

const PERIOD_MS = 10_000;
const MAX_LINES = 10;
const MAX_REASONS = 10;

/**
 * Logs refusals, which anyone can cause at any rate. In each period a few different lines are written, and the rest are
 * counted by reason and reported in one line. A line for each would let one caller hold everyone up behind a slow log.
 */
export class RepeatLog {
  readonly #logger: Logger;
  readonly #event: string;
  readonly #written = new Set<string>();
  readonly #counts = new Map<string, number>();
  #timer: NodeJS.Timeout | undefined;

  /** @param event begins each line, as in "Token rejected". */
  constructor(logger: Logger, event: string) {
    this.#logger = logger;
    this.#event = event;
  }

  /** `template` follows the reason, and has a `{}` for each of the details. */
  warn(reason: string, template: string, ...details: unknown[]): void {
    this.#timer ??= setTimeout(() => this.flush(), PERIOD_MS).unref();
    const line = [reason, ...details.map(messageOf)].join("\n");
    if (this.#written.size < MAX_LINES && !this.#written.has(line)) {
      this.#written.add(line);
      this.#logger.warn(`${this.#event} [ Reason: {} ] ${template}`, reason, ...details);
      return;
    }
    const counted = this.#counts.size < MAX_REASONS || this.#counts.has(reason) ? reason : "other reasons";
    this.#counts.set(counted, (this.#counts.get(counted) ?? 0) + 1);
  }

  /** Reports what has been counted, and ends the period. */
  flush(): void {
    const counts = [...this.#counts].sort(([, a], [, b]) => b - a);
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#written.clear();
    this.#counts.clear();
    if (counts.length === 0) return;
    const total = counts.reduce((sum, [, count]) => sum + count, 0);
    const reasons = counts.map(([reason, count]) => `${reason} (${count})`).join(", ");
    this.#logger.warn(`${this.#event} again [ Times: {} ] [ Reasons: {} ]`, total, reasons);
  }
}
