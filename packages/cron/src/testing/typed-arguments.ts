// types.test.ts compiles this file. Nothing runs it.
import type { ClusterCron } from "../postgres/types.js";
import type { Cron, ScheduleOptions } from "../types.js";

declare const cron: Cron;
declare const either: Cron | ClusterCron;
declare const close: (venue: "XLON" | "XNYS", depth?: number) => void;
declare const load: (symbols: string[], options: { mode: "full" }) => Promise<void>;
declare const unknowns: unknown[];
declare const texts: readonly string[];
declare const anyFunction: ScheduleOptions["func"];
declare const options: ScheduleOptions;
const daily = { name: "job", cron: "@daily" };

cron.schedule({ ...daily, func: close, args: ["XLON"] });
cron.schedule({ ...daily, func: close, args: ["XLON", undefined] as const });
cron.schedule({ ...daily, func: load, args: [["VOD"], { mode: "full" }] });
cron.schedule({ ...daily, func: () => {} });
cron.schedule({ ...daily, func: (depth = 1) => depth });
cron.schedule({ ...daily, func: ".eod.close", args: [1, "two"] });
cron.schedule({ ...daily, func: anyFunction, args: [1] });
cron.schedule({ ...daily, func: anyFunction });
cron.schedule(options);
cron.addRunOnceJob(console.log, ["ran", 1], 0);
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
  return cron.addRunOnceJob(func, args, 0);
}

export function later<Func extends () => void>(func: Func): number {
  cron.schedule({ ...daily, func });
  return cron.addRunOnceJob(func, [], 0);
}

export const declared: Parameters<Cron["schedule"]>[0] = { ...daily, func: close, args: ["XLON"] };

// @ts-expect-error The venue is no number.
cron.schedule({ ...daily, func: close, args: [42] });
// @ts-expect-error The venue is missing.
cron.schedule({ ...daily, func: close, args: [] });
// @ts-expect-error The arguments are missing.
cron.schedule({ ...daily, func: close });
// @ts-expect-error The depth is no text.
cron.addRunOnceJob(close, ["XLON", "5"], 0);
// @ts-expect-error There is one argument too many.
cron.schedule({ ...daily, func: close, args: ["XLON", 5, "extra"] });
// @ts-expect-error These may be anything.
cron.schedule({ ...daily, func: close, args: unknowns });
// @ts-expect-error These may be any texts.
cron.addRunOnceJob(close, texts, 0);
// @ts-expect-error A class cannot be called.
cron.addRunOnceJob(class {}, [], 0);
// @ts-expect-error A job has one timing.
cron.schedule({ ...daily, func: ".eod.close", every: 1000 });
// @ts-expect-error A shared job has one timing too.
void either.schedule({ ...daily, func: ".eod.close", at: 0 });
// @ts-expect-error It has no timing.
cron.schedule({ name: "job", func: ".eod.close" });
// @ts-expect-error A job that runs once has no end.
cron.schedule({ name: "job", func: ".eod.close", at: 0, end: 1 });
// @ts-expect-error There is no such mode.
cron.addRepeatUntilTimeJob(load, [["VOD"], { mode: "part" }], 0, 1, 1);
