import { expect, test } from "vitest";
import { outsideHost } from "./loopback-guard.js";

test.each([
  { args: [{ host: "169.254.169.254", port: 80 }], outside: "169.254.169.254" },
  { args: [[{ host: "metadata.google.internal", port: 80 }, null]], outside: "metadata.google.internal" },
  { args: [80, "fd00:ec2::254"], outside: "fd00:ec2::254" },
  { args: [{ host: "127.0.0.9", port: 80 }], outside: undefined },
  { args: [80, "localhost"], outside: undefined },
  { args: [{ host: "::1", port: 80 }], outside: undefined },
  { args: [{ path: "/tmp/socket" }], outside: undefined },
])("the guard classes $args as outside: $outside", ({ args, outside }) => {
  expect(outsideHost(args)).toBe(outside);
});
