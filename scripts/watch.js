// Rebuilds a package when it is saved, and reruns the tests that a change touches. Arguments go to vitest.
import { installAndBuild, pnpm, startPnpm } from "./pnpm.js";

installAndBuild();
// Tests import the other packages as built, so those builds must follow the source too.
const builder = startPnpm(["exec", "turbo", "watch", "build", "--output-logs=errors-only"]);
process.on("exit", builder.stop);
// vitest ends on these signals itself. Without a handler this process would end first, and leave the builder running.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
pnpm(["exec", "vitest", "watch", ...process.argv.slice(2)]);
