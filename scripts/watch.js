// Rebuilds a package when it is saved, and reruns the tests that a change touches. Arguments go to vitest.
import { installAndBuild, run, start } from "./tools.js";

installAndBuild();
// Tests import the other packages as built, so those builds must follow the source too.
const builder = start("turbo", ["watch", "build", "--output-logs=errors-only"]);
process.on("exit", builder.stop);
// vitest ends on these signals itself. Without a handler this process would end first, and leave the builder running.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
run("vitest", ["watch", ...process.argv.slice(2)]);
