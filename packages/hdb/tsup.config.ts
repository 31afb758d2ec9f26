import { packageBuild } from "../../tsup.base.js";

const library = { index: "src/index.ts" };

export default packageBuild({ ...library, command: "src/command/main.ts" }, {}, { entry: library });
