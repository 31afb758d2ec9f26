/** The packages that each package may import. docs/architecture.md explains them. */
export const edges = {
  ns: [],
  log: [],
  kdb: [],
  require: ["ns", "log"],
  file: ["kdb"],
  cron: ["ns", "log"],
  "http-client": ["log", "kdb"],
  websrv: ["ns", "log", "kdb"],
  oauth: ["log", "http-client"],
};

const testCode = "\\.test\\.ts$|/testing/";

export default {
  forbidden: [
    ...Object.entries(edges).map(([name, allowed]) => ({
      name: `edges-of-${name}`,
      severity: "error",
      from: { path: `^packages/${name}/` },
      to: { path: "^(packages|apps)/", pathNot: `^packages/(${[name, ...allowed].join("|")})/` },
    })),
    {
      name: "public-exports-only",
      severity: "error",
      from: { path: "^((?:packages|apps)/[^/]+)/" },
      to: { path: "^(packages|apps)/[^/]+/src/", pathNot: "^$1/" },
    },
    {
      name: "no-cycles",
      severity: "error",
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    },
    { name: "resolvable", severity: "error", from: {}, to: { couldNotResolve: true } },
    {
      name: "declared-dependencies-only",
      severity: "error",
      from: { path: "^(packages|apps)/" },
      to: { dependencyTypes: ["npm-no-pkg", "npm-unknown"], dependencyTypesNot: ["npm-peer"] },
    },
  ],
  options: {
    doNotFollow: { path: "node_modules|/dist/" },
    exclude: { path: testCode },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
