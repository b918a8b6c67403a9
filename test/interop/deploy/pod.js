import { join } from "node:path";
import { folderWith } from "../../support/folder.js";

/** What every key of every Secret holds. */
export const SECRET = "s3cr3t";

/** Does the kubelet's part for a workload's loglathe container: lays its volumes out under a `root`, and sets its variables. */
export function layOut(t, workload, objects) {
  const pod = workload.spec.template.spec;
  const container = [...(pod.initContainers ?? []), ...pod.containers].find(({ name }) => name === "loglathe");
  const dataOf = ({ configMap }) =>
    objects.find(({ kind, metadata }) => kind === "ConfigMap" && metadata.name === configMap.name).data;
  const files = container.volumeMounts.flatMap(({ name, mountPath }) => {
    const { projected } = pod.volumes.find((volume) => volume.name === name);
    const sources = projected?.sources.map(dataOf) ?? [{ token: SECRET }];
    return sources.flatMap(Object.entries).map(([file, text]) => [join(mountPath, file), text]);
  });
  const root = folderWith(t, Object.fromEntries(files));
  return {
    container,
    args: container.args.map((arg) => (arg.startsWith("/") ? join(root, arg) : arg)),
    env: Object.fromEntries((container.env ?? []).map(({ name, value = SECRET }) => [name, value])),
  };
}
