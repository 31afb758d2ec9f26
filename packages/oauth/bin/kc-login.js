#!/usr/bin/env node
// The command is this file because pnpm links a workspace's commands before they are built.
import "../dist/kc-login.js";
