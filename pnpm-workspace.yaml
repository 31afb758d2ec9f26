packages:
  - packages/*
  - apps/*

confirmModulesPurge: false
# Optional peers (pg, graphile-worker) must be missing unless a package asks for them.
autoInstallPeers: false
onlyBuiltDependencies:
  - esbuild
