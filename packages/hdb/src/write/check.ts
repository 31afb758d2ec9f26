import { realpath } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { rule, type Rules } from "@kc/internal";
import { Type } from "@kc/kdb/columns";
import { mapConcurrently } from "../concurrent.js";
import { namesIn } from "../folders.js";
import { checkOptions } from "../options.js";
import { compareText, toPath } from "../paths.js";
import { checkRootFile } from "./check-file.js";
import { checkTable, commonest, type TableReport } from "./check-table.js";
import { createDomains, type Domains } from "../store/domains.js";
import { checkTimes } from "./check-times.js";
import { ignoreDamage } from "../store/enumerations.js";
import { withKdbFile } from "../store/files.js";
import { isVariableName } from "../store/listing.js";
import type { CheckOptions, Problem } from "./problem.js";
import { segmentFor } from "../store/segments.js";
import { notADatabase, surveyDatabase, type Survey } from "../store/survey.js";

const RULES: Rules<CheckOptions> = { deep: rule.boolean, signal: rule.signal };

/**
 * Lists what is wrong with a database, in order of path. It reads headers, and the last rows of some columns.
 *
 * @example
 * for (const { message } of await hdb.check("/data/hdb")) console.warn(message);
 */
export async function check(root: string, options: CheckOptions = {}): Promise<Problem[]> {
  options = checkOptions("hdb.check", options, RULES);
  const dir = resolve(toPath(root));
  const survey = await surveyDatabase(dir, options.signal);
  const domains = createDomains(() => survey);
  const files = await mapConcurrently([...survey.files.values()], (path) => checkRootFile(path, domains, options));
  const { folders, splayed, obstacles } = survey;
  if (folders.length + splayed.size + obstacles.length === 0 && !files.some(Boolean)) throw notADatabase(dir);

  const found = [
    checkFolders(survey),
    await domainsInSegments(dir, survey),
    ...files.map((problems) => problems ?? []),
  ];
  for (const [table, path] of splayed) {
    found.push((await checkTable(path, domains, options)).problems.map((problem) => ({ ...problem, table })));
  }
  for (const table of new Set(folders.flatMap(({ tables }) => tables))) {
    found.push(await checkPartitioned(survey, table, domains, options));
  }

  // Every column that needs a missing or damaged domain reports the same file.
  const distinct = new Map<string, Problem>();
  for (const problem of found.flat().reverse()) distinct.set(`${problem.path}\0${problem.kind}`, problem);
  return [...distinct].sort(([a], [b]) => compareText(a, b)).map(([, problem]) => problem);
}

function checkFolders({ obstacles, strays, folders, segments }: Survey): Problem[] {
  const problems: Problem[] = [];
  const add = (kind: Problem["kind"], path: string, message: string, partition?: string) =>
    problems.push({ kind, path, message, ...(partition && { partition }) });
  for (const { kind, error, partition } of obstacles) add(kind, error.path!, error.message, partition);
  for (const { path, reason, partition } of strays) add("unexpected-entry", path, `${path} ${reason}`, partition);
  for (const { path, partition } of folders) {
    const expected = segments && segmentFor(partition, segments);
    if (!expected || expected === dirname(path)) continue;
    add("wrong-segment", path, `${path} is not in ${expected}, where q's .Q.par looks for it`, partition.name);
  }
  return problems;
}

/** Readers use the root's domains, so rows that were enumerated against one in a segment read as other symbols. */
async function domainsInSegments(root: string, { segments }: Survey): Promise<Problem[]> {
  const problems: Problem[] = [];
  const real = (path: string) => realpath(path).catch(() => path);
  for (const segment of new Set(segments)) {
    for (const name of ((await namesIn(segment).catch(ignoreDamage)) ?? []).filter(isVariableName)) {
      const path = join(segment, name);
      if (!(await withKdbFile(path, ({ type }) => type === Type.symbol).catch(ignoreDamage))) continue;
      if ((await real(path)) === (await real(join(root, name)))) continue;
      const message = `${path} is a domain in a segment. Rows that were written with it read as the symbols of ${join(root, name)}`;
      problems.push({ kind: "domain-in-segment", path, message });
    }
  }
  return problems;
}

async function checkPartitioned({ folders }: Survey, table: string, domains: Domains, options: CheckOptions) {
  const present: { partition: string; path: string; report: TableReport }[] = [];
  for (const { partition, path: folder, tables } of folders) {
    if (!tables.includes(table)) continue;
    const path = join(folder, table);
    present.push({ partition: partition.name, path, report: await checkTable(path, domains, options) });
  }
  const names = new Set(present.flatMap(({ report }) => report.names ?? []));
  const usualTypes = new Map(
    [...names].map((name) => [name, commonest(present.flatMap(({ report }) => report.types.get(name) ?? []))]),
  );

  const problems = options.deep ? await checkTimes(table, present, options.signal) : [];
  for (const { partition, path: dir, report } of present) {
    problems.push(...report.problems.map((problem) => ({ ...problem, partition, table })));
    for (const [column, usual] of report.names ? usualTypes : []) {
      const [path, type = usual] = [join(dir, column), report.types.get(column)];
      const add = (kind: Problem["kind"], message: string) =>
        problems.push({ kind, path, message, partition, table, column });
      if (!report.names!.includes(column))
        add("missing-column", `${dir} has no column ${column}, which other partitions have`);
      else if (type !== usual) add("type-change", `${path} has the type ${type}, but in other partitions ${usual}`);
    }
  }

  const covered = new Set(present.map(({ partition }) => partition));
  for (const { partition, path } of names.size > 0 ? folders : []) {
    if (covered.has(partition.name)) continue;
    const message = `${path} has no table ${table}, which other partitions have`;
    problems.push({ kind: "missing-table", path: join(path, table), message, partition: partition.name, table });
  }
  return problems;
}
