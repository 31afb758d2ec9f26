packages:
  - packages/*
  - apps/*
  - test-support

confirmModulesPurge: false
# Optional peer dependencies, such as pg, must be missing unless a package asks for them.
autoInstallPeers: false
# With several versions, the one that every package sees would depend on whether `npm start` had installed first.
overrides:
  "@types/node": ^20.19.43
onlyBuiltDependencies:
  - esbuild
# These are the dependencies of test-support, put where every test can import them. The root package cannot list them,
# because `npm start` and a git install would then have to install them all.
publicHoistPattern:
  - apache-arrow
  - "@vitest/coverage-v8"
  - "@arethetypeswrong/cli"
  - "@aws-sdk/credential-providers"
  - "@changesets/cli"
  - "@duckdb/node-api"
  - "@eslint/js"
  - "@opentelemetry/api"
  - "@types/express"
  - "@types/luxon"
  - "@types/node"
  - "@types/oidc-provider"
  - "@types/pg"
  - "@types/ws"
  - axios
  - cron-parser
  - croner
  - dependency-cruiser
  - eslint
  - express
  - fast-check
  - fastify
  - form-data
  - globals
  - google-auth-library
  - node-q
  - oidc-provider
  - openapi-fetch
  - openapi-typescript
  - pg
  - pino
  - pino-http
  - playwright-core
  - prettier
  - publint
  - recheck
  - selfsigned
  - semver
  - tsx
  - typescript-eslint
  - vitest
  - winston
  - ws
  - zod
