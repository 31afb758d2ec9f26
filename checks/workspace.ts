import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

export const root = join(import.meta.dirname, "..");

export interface Manifest {
  name: string;
  version: string;
  exports: Record<string, string | { types: { require: string }; import: string }>;
  dependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

export interface Package {
  folder: string;
  dir: string;
  manifest: Manifest;
  /** Each import specifier, with its built declarations and ES module. */
  entries: { specifier: string; types: string; code: string }[];
}

export function readJson<Shape>(...path: string[]): Shape {
  return JSON.parse(readFileSync(join(...path), "utf8")) as Shape;
}

const publishedFolders = readdirSync(join(root, "packages")).filter((folder) => folder !== "internal");

export const packages: Package[] = publishedFolders.map((folder) => {
  const dir = join(root, "packages", folder);
  const manifest = readJson<Manifest>(dir, "package.json");
  const entries = Object.entries(manifest.exports).flatMap(([subpath, target]) =>
    typeof target === "string"
      ? []
      : [
          {
            specifier: manifest.name + subpath.slice(1),
            types: join(dir, target.types.require),
            code: join(dir, target.import),
          },
        ],
  );
  return { folder, dir, manifest, entries };
});

/** The settings of a strict project that uses the packages. */
export const userCompilerOptions: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ["node"],
  typeRoots: [join(root, "node_modules", "@types")],
  skipLibCheck: true,
};

/** The TypeScript examples of a Markdown file, each with the line where its code starts. */
export function examplesOf(file: string): { line: number; code: string }[] {
  const text = readFileSync(file, "utf8");
  return [...text.matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms)].map((match) => ({
    line: text.slice(0, match.index).split("\n").length + 1,
    code: match[1]!,
  }));
}
