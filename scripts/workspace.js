// Installs and builds the workspace, then runs the tool named in the arguments, if any.
import { installAndBuild, pnpm } from "./pnpm.js";

installAndBuild();
const tool = process.argv.slice(2);
if (tool.length > 0) pnpm(["exec", ...tool]);
