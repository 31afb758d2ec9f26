/** The packages that each package may import. docs/architecture.md explains them. */
export const edges = {
  ns: [],
  log: [],
  kdb: [],
  require: ["ns", "log"],
  hdb: ["kdb"],
  file: ["kdb", "hdb"],
  cron: ["ns", "log"],
  "http-client": ["log", "kdb"],
  websrv: ["ns", "log", "kdb"],
  oauth: ["log", "http-client"],
};

/** The folders of @kc/oauth's two halves, lowest first. Each may import those before it, and src/shared. */
const oauthLayers = {
  outgoing: ["types", "input", "core", "azure", "aws", "tokens", "client-file", "login", "credentials", "cloud", "cli"],
  incoming: ["core", "grants", "postgres", "http", "verifier", "access"],
};

const inOauth = (folders) => `^packages/oauth/src/(${folders.join("|")})/`;

function oauthRule(folder, allowed) {
  return {
    name: `layers-of-oauth-${folder.replace("/", "-")}`,
    severity: "error",
    from: { path: inOauth([folder]) },
    to: { path: "^packages/oauth/src/", pathNot: inOauth(allowed) },
  };
}

const oauthRules = Object.entries(oauthLayers).flatMap(([half, layers]) => {
  const folders = layers.map((layer) => `${half}/${layer}`);
  // The half's own rule also covers a folder that the list does not name.
  const whole = oauthRule(half, ["shared", ...folders]);
  return [whole, ...folders.map((folder, at) => oauthRule(folder, ["shared", ...folders.slice(0, at + 1)]))];
});

const testCode = "\\.test\\.ts$|/testing/";

export default {
  forbidden: [
    ...Object.entries({ ...edges, internal: [] }).map(([name, allowed]) => ({
      name: `edges-of-${name}`,
      severity: "error",
      from: { path: `^packages/${name}/` },
      to: { path: "^(packages|apps)/", pathNot: `^packages/(${[name, "internal", ...allowed].join("|")})/` },
    })),
    oauthRule("shared", ["shared"]),
    ...oauthRules,
    {
      name: "public-exports-only",
      severity: "error",
      from: { path: "^((?:packages|apps)/[^/]+)/" },
      to: { path: "^(packages|apps)/[^/]+/src/", pathNot: ["^$1/", "^packages/internal/src/index\\.ts$"] },
    },
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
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
