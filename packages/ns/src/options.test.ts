import { testOptions } from "#test-support/options.js";
import { createNamespace } from "./index.js";

testOptions("createNamespace", { call: createNamespace, valid: { protectExecWithStack: [false] } });
