import { spawnSync } from "node:child_process";

const OPERATOR = "monitoring.coreos.com/v1";
/** The oldest that the chart allows, and the one that it is rendered for. */
const VERSIONS = ["1.29", "1.33"];
const VALIDATE = `
import json, sys
from kubernetes_validate import utils
for resource in json.load(sys.stdin):
    for version in sys.argv[1:]:
        utils.validate_resource(resource, "", version, strict=True, quiet=True, no_warn=False)`;

/** What the published schemas have against Kubernetes objects. An unknown key counts, but not in the Operator's kinds. */
export async function mistakesOf(objects) {
  const input = JSON.stringify(objects.filter(({ apiVersion }) => apiVersion !== OPERATOR));
  const python = spawnSync(process.env.PYTHON ?? "python3", ["-c", VALIDATE, ...VERSIONS], { input, encoding: "utf8" });
  if (python.status !== 0) throw python.error ?? new Error(python.stderr);
  const mistakes = python.stdout.split("\n").filter(Boolean);
  for (const object of objects.filter(({ apiVersion }) => apiVersion === OPERATOR)) {
    const { [object.kind]: Model } = await import(`@kubernetes-models/prometheus-operator/${OPERATOR}/${object.kind}`);
    try {
      new Model(object).validate();
    } catch (error) {
      mistakes.push(error.message);
    }
  }
  return mistakes;
}
