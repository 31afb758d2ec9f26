import { withRequire } from "@kc/internal";
import { requirePino } from "../lazy.cjs";

export const loadPino = () => withRequire(requirePino);
