import { packageBuild } from "../../tsup.base.js";

export default packageBuild({ index: "src/index.ts", basic: "src/basic/index.ts" }, { external: ["../lazy.cjs"] });
