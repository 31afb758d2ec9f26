import type pino from "pino";

export function requirePino(): typeof pino;
