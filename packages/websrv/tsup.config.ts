import { packageBuild } from "../../tsup.base.js";

export default packageBuild({ index: "src/index.ts", markup: "src/markup/index.ts" });
