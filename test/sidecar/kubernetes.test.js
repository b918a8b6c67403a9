import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { parseAllDocuments } from "yaml";
import { loadConfig } from "#dist/config/load.js";
import { folderWith } from "../support/folder.js";
import { transform } from "../support/rules.js";

const manifests = (name) =>
  parseAllDocuments(readFileSync(new URL(`../../examples/kubernetes/${name}`, import.meta.url), "utf8")).map((it) =>
    it.toJS(),
  );

async function validate(object) {
  const { [object.kind]: Model } = await import(`kubernetes-models/${object.apiVersion}/${object.kind}`);
  new Model(object).validate();
}

/** Lays out the pod's volumes as its loglathe container sees them, and loads the configuration from there. */
function configIn(t, objects) {
  const pod = objects.map(({ spec }) => spec?.template?.spec ?? spec).find((spec) => spec?.containers);
  const container = [...(pod.initContainers ?? []), ...pod.containers].find(({ name }) => name === "loglathe");
  const files = container.volumeMounts.flatMap(({ name, mountPath }) => {
    const { configMap } = pod.volumes.find((volume) => volume.name === name);
    const isMounted = ({ kind, metadata }) => kind === "ConfigMap" && metadata.name === configMap.name;
    const data = configMap ? objects.find(isMounted).data : { token: "secret" };
    return Object.entries(data).map(([file, text]) => [join(mountPath, file), text]);
  });
  const environment = Object.fromEntries((container.env ?? []).map(({ name }) => [name, "secret"]));
  const config = loadConfig(join(folderWith(t, Object.fromEntries(files)), "etc/loglathe/config.yaml"), {
    environment,
  });
  t.equal(config.admin, `0.0.0.0:${container.ports.find(({ name }) => name === "admin").containerPort}`);
  t.ok(config.shutdownMilliseconds < pod.terminationGracePeriodSeconds * 1000);
  return config.listeners[0];
}

t.test("the manifests follow the Kubernetes schemas", async (t) => {
  for (const object of [...manifests("sidecar.yaml"), ...manifests("deployment.yaml")])
    await t.resolves(validate(object), object.kind);
  const pod = manifests("sidecar.yaml").at(-1);
  pod.spec.initContainers[0].startupProbe.periodSeconds = "1s";
  await t.rejects(validate(pod), /periodSeconds/);
});

t.test("the sidecar masks what the application writes", async (t) => {
  const { rules } = configIn(t, manifests("sidecar.yaml"));
  const log = '{"level":"info","email":"ada@example.com","password":"x"}';
  const [record] = await transform(rules.text, { log }, rules.options);
  t.matchOnly(record, { level: "info", log: /^{"level":"info","email":"[\da-f]{16}","password":"[\da-f]{16}"}$/ });
});

t.test("the shared stage demands its token", async (t) => {
  const { rules, endpoint } = configIn(t, manifests("deployment.yaml"));
  t.match(endpoint, { address: "0.0.0.0:4317", token: "secret" });
  t.same(await transform(rules.text, { a: "1", password: "x" }, rules.options), [{ a: "1", password: "[REDACTED]" }]);
});
