import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const testCode = ["**/*.test.ts", "**/testing/**"];

export default defineConfig(
  globalIgnores(["**/dist", "**/.turbo", "**/.kc-demo", "coverage", "deployed"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["{packages,apps}/*/{src,libs,console}/**/*.{ts,tsx}"],
    ignores: testCode,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      // `async` without `await` is how a method turns a throw into a rejection.
      "@typescript-eslint/require-await": "off",
    },
  },
);
