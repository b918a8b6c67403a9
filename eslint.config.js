import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { noImportCycle } from "./scripts/no-import-cycle.js";

// A folder of src/ imports only from the folders before it.
const layers = [
  "runtime",
  "kernel",
  "values",
  "record",
  "language",
  "resources",
  "functions",
  "engine",
  "formats",
  "transport",
  "shippers",
  "recordings",
  "workers",
  "config",
  "sidecar",
  "tools",
  "cli",
];

const importOrder = layers.slice(0, -1).map((layer, position) => ({
  files: [`src/${layer}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `^(\\.\\./)+((${layers.slice(position + 1).join("|")})/|index\\.js$)`,
            message: `${layer}/ may import only from: ${layers.slice(0, position + 1).join(", ")}.`,
          },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ["dist", ".cache", ".tap"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts", "editors/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: "error",
      // Character codes are numbers, and `Ascii` names them.
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
      "@typescript-eslint/consistent-type-imports": "error",
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    // AssemblyScript has 64-bit integers, and no imports of types.
    files: ["src/kernel/assembly/**"],
    rules: { "no-loss-of-precision": "off", "@typescript-eslint/consistent-type-imports": "off" },
  },
  importOrder,
  {
    plugins: { loglathe: { rules: { "no-import-cycle": noImportCycle } } },
    rules: { "loglathe/no-import-cycle": "error" },
  },
);
