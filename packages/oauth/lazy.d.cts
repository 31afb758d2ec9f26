import type * as yaml from "yaml";

export function requireYaml(): typeof yaml;
