import assert from "node:assert/strict";
import { ns } from "@kc/ns";

export async function run(): Promise<void> {
  ns.set(".math.less", (a: number, b: number) => a - b);
  assert.equal(ns.executeFuncWithDict(".math.less", { b: 4, a: 9 }), 5);
}
