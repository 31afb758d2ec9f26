// types.test.ts compiles this file. Nothing runs it.
import type { FunctionOrReference } from "@kc/ns";
import type { ClusterCron } from "../postgres/types.js";
import type { Cron, ScheduleOptions } from "../types.js";

declare const cron: Cron;
declare const either: Cron | ClusterCron;
declare const close: (venue: "XLON" | "XNYS", depth?: number) => void;
declare const load: (symbols: string[], options: { mode: "full" }) => Promise<void>;
declare const unknowns: unknown[];
declare const texts: readonly string[];
declare const anyFunction: FunctionOrReference;
declare const options: ScheduleOptions;
const daily = { name: "job", cron: "@daily" };

cron.schedule({ ...daily, func: close, args: ["XLON"] });
cron.schedule({ ...daily, func: close, args: ["XLON", 5, "extra"] });
cron.schedule({ ...daily, func: close, args: ["XLON", undefined] as const });
cron.schedule({ ...daily, func: load, args: [["VOD"], { mode: "full" }] });
cron.schedule({ ...daily, func: close, args: unknowns });
cron.schedule({ ...daily, func: close, args: texts });
cron.schedule({ ...daily, func: () => {} });
cron.schedule({ ...daily, func: (depth = 1) => depth });
cron.schedule({ ...daily, func: ".eod.close", args: [1, "two"] });
cron.schedule({ ...daily, func: anyFunction, args: [1] });
cron.schedule({ ...daily, func: anyFunction });
cron.schedule(options);
cron.addRunOnceJob(console.log, ["ran", 1], 0);
cron.addRunOnceJob(() => {}, ["extra"], 0);
cron.addRunOnceJob(<Value>(value: Value) => value, [1], 0);
cron.addRepeatForeverJob(close, ["XNYS", 1], 0, 1000);
void either.schedule({ ...daily, func: ".eod.close", args: ["XLON"] });
void either.addRunOnceJob(".eod.close", [], 0);
void either.pause("job");

export function wrap<Args extends unknown[]>(func: (...args: Args) => void, args: Args): number {
  cron.schedule({ ...daily, func, args });
  return cron.addRunOnceJob(func, args, 0);
}

export function forward<Func extends (...args: never[]) => unknown>(func: Func, args: Parameters<Func>): number {
  cron.schedule({ ...daily, func, args: unknowns });
  cron.addRunOnceJob(func, unknowns, 0);
  return cron.addRunOnceJob(func, args, 0);
}

export function later<Func extends () => void>(func: Func): number {
  cron.schedule({ ...daily, func });
  return cron.addRunOnceJob(func, [], 0);
}

export const declared: Parameters<Cron["schedule"]>[0] = { ...daily, func: close, args: ["XLON"] };
export const released: (options: ScheduleOptions) => unknown = (given) => either.schedule(given);

// @ts-expect-error The venue is no number.
cron.schedule({ ...daily, func: close, args: [42] });
// @ts-expect-error The venue is missing.
cron.schedule({ ...daily, func: close, args: [] });
// @ts-expect-error The arguments are missing.
cron.schedule({ ...daily, func: close });
// @ts-expect-error The depth is no text.
cron.addRunOnceJob(close, ["XLON", "5"], 0);
// @ts-expect-error There is no such mode.
cron.addRepeatUntilTimeJob(load, [["VOD"], { mode: "part" }], 0, 1, 1);
