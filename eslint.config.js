import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const TEST_CODE = ["**/*.test.ts", "**/testing/**"];
const RELEASED_CONSTANTS = "levels|pExecFailure";
const MODULE_CONSTANT = ":matches(Program, Program > ExportNamedDeclaration) > [kind='const'] > VariableDeclarator";
const FIXED_DATA = [
  "[init.type=/^(Literal|TemplateLiteral|BinaryExpression|UnaryExpression)$/]",
  "[init.elements.length>0]",
  "[init.expression.elements.length>0]",
  "[init.callee.name=/^(Set|Map|RegExp)$/][init.arguments.length>0]",
].join(", ");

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
    ignores: TEST_CODE,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      // `async` without `await` is how a method turns a throw into a rejection.
      "@typescript-eslint/require-await": "off",
      "no-restricted-syntax": [
        "error",
        { selector: "[accessibility='private']:not([kind='constructor'])", message: "Name a private member with #." },
        {
          selector: `${MODULE_CONSTANT}[id.name=/[a-z]/][id.name!=/^(${RELEASED_CONSTANTS})$/]:matches(${FIXED_DATA})`,
          message: "Name a module's fixed data in UPPER_SNAKE_CASE.",
        },
      ],
    },
  },
);
