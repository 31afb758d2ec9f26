// Installs and builds the workspace, then runs the tool named in the arguments, if any.
import { installAndBuild, run } from "./tools.js";

installAndBuild();
const [tool, ...args] = process.argv.slice(2);
if (tool) run(tool, args);
