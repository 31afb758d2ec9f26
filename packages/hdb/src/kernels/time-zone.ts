import { floorDivide } from "@kc/internal";
import { EPOCH_MS, MAX_LONG, MS_PER_DAY, NANOS_PER_DAY, NANOS_PER_MS } from "./types.js";

/** A stretch of time with one offset from UTC. All are nanoseconds, and `end` is just outside it. */
export interface Period {
  start: bigint;
  end: bigint;
  offset: bigint;
  /** The offset before `start`. It is the same if the clocks did not change there. */
  before: bigint;
}

interface Transition {
  at: bigint;
  offset: bigint;
  before: bigint;
}

/** Changes of the clocks are looked for this many days at a time. */
const SEASON_DAYS = 64;
const SEASON = BigInt(SEASON_DAYS) * NANOS_PER_DAY;
const OFFSET = /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/;

const zones = new Map<string, TimeZone>();

/** Throws a `RangeError` for a name that Node does not know. */
export function timeZoneNamed(name: string): TimeZone {
  const key = name.toLowerCase();
  return zones.get(key) ?? zones.set(key, new TimeZone(name)).get(key)!;
}

/** Node tells only the offset at an instant, and slowly. So the changes of the clocks are searched for, and kept. */
export class TimeZone {
  readonly #format: Intl.DateTimeFormat;
  readonly #seasons = new Map<bigint, { offset: bigint; transitions: Transition[] }>();

  constructor(timeZone: string) {
    this.#format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset", year: "numeric" });
  }

  /** Its bounds are changes of the clocks, or are at least 64 days from the instant. */
  periodAt(instant: bigint): Period {
    const season = floorDivide(instant, SEASON);
    const near = [season - 1n, season, season + 1n].map((each) => this.#season(each));
    const transitions = near.flatMap((each) => each.transitions);
    const last = transitions.findLast(({ at }) => at <= instant);
    const { at = (season - 1n) * SEASON, offset = near[0]!.offset, before = offset } = last ?? {};
    return {
      start: at,
      end: transitions.find((each) => each.at > instant)?.at ?? (season + 2n) * SEASON,
      offset,
      before,
    };
  }

  /** The instants at which the clocks show a local time: one, or two if they went back, or none if they skipped it. */
  instantsOf(local: bigint): bigint[] {
    const offsets = new Set([local - NANOS_PER_DAY, local + NANOS_PER_DAY].map((near) => this.periodAt(near).offset));
    return [...offsets].flatMap((offset) => (this.periodAt(local - offset).offset === offset ? local - offset : []));
  }

  /** The first instant at which the clocks show a local time. One that they skipped is read by the clocks of before. */
  firstInstantOf(local: bigint): bigint {
    return this.instantsOf(local)[0] ?? local - this.periodAt(local - NANOS_PER_DAY).offset;
  }

  #offsetAt(ms: number): bigint {
    const [, sign = "+", hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(this.#format.format(EPOCH_MS + ms)) ?? [];
    return BigInt(`${sign}${(Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)}000000000`);
  }

  #season(wanted: bigint) {
    // Past the years that a timestamp can hold, the clocks stay as they were.
    const limit = MAX_LONG / SEASON;
    const index = wanted > limit ? limit : wanted < -limit ? -limit : wanted;
    let season = this.#seasons.get(index);
    if (!season) {
      const start = Number(index) * SEASON_DAYS * MS_PER_DAY;
      this.#seasons.set(index, (season = { offset: this.#offsetAt(start), transitions: [] }));
      for (let day = 0, before = season.offset; day < SEASON_DAYS; day++) {
        let [low, high] = [start + day * MS_PER_DAY, start + (day + 1) * MS_PER_DAY];
        const offset = this.#offsetAt(high);
        if (offset === before) continue;
        while (high - low > 1) {
          const middle = Math.floor((low + high) / 2);
          if (this.#offsetAt(middle) === before) low = middle;
          else high = middle;
        }
        season.transitions.push({ at: BigInt(high) * NANOS_PER_MS, offset, before });
        before = offset;
      }
    }
    return index === wanted ? season : { offset: season.offset, transitions: [] };
  }
}
