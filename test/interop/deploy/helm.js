import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { parseAllDocuments, stringify } from "yaml";
import { folderWith } from "../../support/folder.js";
import { goProgram } from "../support/go-program.js";

export const KUBERNETES = "1.33.0";

/** `HELM` names an installed one, which saves compiling the version that ../helm/go.mod pins. */
const HELM = goProgram("helm");

/** Gives the standard output, or throws with all that was printed. No kubeconfig and no repository is in reach. */
export function helm(t, ...args) {
  const home = folderWith(t);
  const env = { PATH: process.env.PATH, HOME: home, KUBECONFIG: join(home, "none") };
  const { status, stdout, stderr, error } = spawnSync(HELM, args, { env, encoding: "utf8" });
  if (status !== 0) throw error ?? new Error(`${stdout}${stderr}`);
  return stdout;
}

/** Each of `values` is the path of a file, or an object. */
export function valuesFlags(t, values) {
  const fileOf = (each) => join(folderWith(t, { "values.yaml": stringify(each) }), "values.yaml");
  return values.flatMap((each) => ["--values", typeof each === "string" ? each : fileOf(each)]);
}

export function render(t, chart, ...values) {
  const text = helm(t, "template", "logs", chart, "--kube-version", KUBERNETES, ...valuesFlags(t, values));
  const documents = parseAllDocuments(text);
  for (const { errors } of documents) if (errors.length > 0) throw errors[0];
  return documents.map((document) => document.toJS()).filter(Boolean);
}
