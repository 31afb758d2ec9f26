#!/usr/bin/env node
// A package manager links a command when it installs, which in this repository is before the build.
import "../dist/command.js";
