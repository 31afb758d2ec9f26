import { readdir } from "node:fs/promises";
import { ignoreAbsent } from "@kc/internal";
import { failedTo } from "./errors.js";

/** Gives the names in a folder, or none if it is not there. */
export async function namesIn(dir: string): Promise<string[]> {
  return (await readdir(dir).catch(ignoreAbsent).catch(failedTo("list", dir))) ?? [];
}
