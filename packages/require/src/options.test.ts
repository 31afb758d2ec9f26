import { expect, test } from "vitest";
import { testOptions } from "#test-support/options.js";
import { tempDir } from "#test-support/temp.js";
import { ns } from "@kc/ns";
import { createLoader } from "./index.js";
import { setUp } from "./testing/setup.js";

testOptions("createLoader", {
  call: async (options) => (await createLoader(options)).close(),
  base: () => ({ root: import.meta.dirname, discovered: [] }),
  valid: {
    root: [import.meta.dirname, [import.meta.dirname]],
    discovered: [[], () => []],
    context: "anything",
    namespace: [ns],
    initTimeout: [1000],
    modules: [{}],
    cacheDir: ["cache"],
    logger: [console],
  },
});

testOptions("Loader.watch", {
  call: async (options) => (await setUp({})).loader.watch(options).dispose(),
  valid: { debounce: [10], onAdded: [() => {}] },
});

testOptions("Loader.init", {
  async call(options) {
    const { loader } = await setUp({ "a.ts": "" });
    await loader.libNoInit("a");
    await loader.init("a", options);
  },
  valid: { reinit: [true] },
});

test.each(["roots", "dir", "cwd"])("%s is refused, and the working directory is not scanned instead", async (name) => {
  await expect(createLoader({ [name]: [tempDir()] })).rejects.toThrow(
    new RegExp(`no option ${name}\\..* options are root,`),
  );
});
