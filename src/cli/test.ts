import { Coverage } from "../tools/testing/coverage.js";
import { isFailure, REPORTS } from "../tools/testing/reports.js";
import { runSuite } from "../tools/testing/run.js";
import { EXIT } from "./failure.js";
import { filesIn, isFolder } from "./folders.js";
import { asLines, paintChanges, print, warn } from "./print.js";
import { LoglatheError } from "../runtime/errors.js";

export interface TestFlags {
  format: keyof typeof REPORTS;
  update?: boolean;
  encoding?: string;
  requireCoverage?: boolean;
}

export async function test(
  paths: string[],
  { format, update = false, encoding, requireCoverage }: TestFlags,
): Promise<void> {
  const coverage = new Coverage();
  // Each test compiles the rules, and would repeat their warnings.
  const warnings = new Set<string>();
  const results = [];
  for (const file of new Set(paths.flatMap(filesAt))) {
    results.push(
      ...(await runSuite(file, { update, encoding, coverage, onWarning: (warning) => warnings.add(warning) })),
    );
  }
  for (const warning of warnings) console.error(`${warning}\n`);
  const report = REPORTS[format](results, coverage.describe());
  const lacksCoverage = requireCoverage && !coverage.isComplete;
  // Before printing, where a closed pipe ends the process.
  if (lacksCoverage || results.some(isFailure)) process.exitCode = EXIT.fault;
  await print(asLines(format === "text" ? paintChanges(report) : report));
  if (lacksCoverage) warn("--require-coverage: some operations were reached by no test");
}

function filesAt(path: string): string[] {
  if (!isFolder(path)) return [path];
  const files = filesIn(path)
    .filter((file) => /\.test\.ya?ml$/.test(file))
    .sort();
  if (files.length === 0)
    throw new LoglatheError("file", `${path} holds no file whose name ends in .test.yaml or .test.yml`);
  return files;
}
