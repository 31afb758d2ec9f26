// Installs and builds only what the demo needs to run.
import { installAndBuild } from "./tools.js";

installAndBuild({ demoOnly: true });
