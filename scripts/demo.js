// Installs and builds only what the demo needs to run.
import { installAndBuild } from "./pnpm.js";

installAndBuild({ demoOnly: true });
