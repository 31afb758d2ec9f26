import { testOptions } from "#test-support/options.js";
import { tempDir } from "#test-support/temp.js";
import { tree, walk } from "./index.js";

const valid = { onError: [() => {}], signal: [new AbortController().signal] };

testOptions("tree", { call: (options) => tree(tempDir(), options), valid });
testOptions("walk", { call: async (options) => walk(tempDir(), options).next(), valid });
