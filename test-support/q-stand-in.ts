import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import { programPath } from "./needs.js";

/** Starts a program that adds to a sym file as q does. The function sends it a line, and gives the symbols' positions. */
export function startQStandIn(symFile: string): (line: string) => Promise<number[]> {
  const script = join(import.meta.dirname, "q-stand-in.py");
  const child = spawn(programPath("python"), [script, symFile], { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.stdin.end());
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  return async (line) => {
    child.stdin.write(`${line}\n`);
    return JSON.parse((await answers.next()).value as string) as number[];
  };
}
