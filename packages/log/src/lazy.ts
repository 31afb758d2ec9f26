import { createRequire } from "node:module";
import type * as Luxon from "luxon";
import type Pino from "pino";

// A text line in UTC needs neither, and every package that logs would otherwise pay to load them.
const load = (name: string): unknown => createRequire(import.meta.url)(name);

export const loadLuxon = () => load("luxon") as typeof Luxon;
export const loadPino = () => load("pino") as typeof Pino;
