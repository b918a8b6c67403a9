import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import t from "tap";
import { parse, stringify } from "yaml";
import { MAIN } from "../../support/cli.js";
import { folderWith } from "../../support/folder.js";
import { PEERS } from "../../support/peers/index.js";
import { startSidecar } from "../../support/sidecar.js";
import { ALERTS, DASHBOARD, inHelmFolder } from "./files.js";
import { helm, KUBERNETES, render, valuesFlags } from "./helm.js";
import { layOut, SECRET } from "./pod.js";
import { mistakesOf } from "./schemas.js";

t.setTimeout(1_800_000);

const CHART = inHelmFolder("loglathe");
const [MINIMAL, PRODUCTION, OWN_CONFIGMAP, TEAMS] = ["minimal", "production", "own-configmap", "teams"].map((name) =>
  inHelmFolder(`examples/${name}.yaml`),
);
const SHOP_RULES = {
  kind: "ConfigMap",
  metadata: { name: "shop-rules" },
  data: { "rules.dsl": 'e_drop(op_eq(v("level"), "debug"))\ne_drop_fields("password")' },
};
const EVERY_OPTION = {
  image: { repository: "registry.example.com/loglathe", tag: "1" },
  imagePullSecrets: [{ name: "registry" }],
  envFrom: [{ secretRef: { name: "stores" } }],
  autoscaling: { behavior: { scaleDown: { stabilizationWindowSeconds: 600 } } },
  service: { type: "LoadBalancer", annotations: { internal: "true" } },
  networkPolicy: { enabled: true, shippers: [], scrapers: [] },
  fullnameOverride: "n".repeat(50),
  serviceAccountName: "logs",
  priorityClassName: "high",
  podAnnotations: { a: "1" },
  podLabels: { b: "2" },
  nodeSelector: { pool: "logs" },
  tolerations: [{ key: "logs", operator: "Exists" }],
  affinity: { nodeAffinity: {} },
  topologySpreadConstraints: [{ topologyKey: "zone", maxSkew: 1, whenUnsatisfiable: "DoNotSchedule" }],
  extraVolumes: [{ name: "recordings", emptyDir: {} }],
  extraVolumeMounts: [{ name: "recordings", mountPath: "/var/recordings" }],
  preStopSeconds: 0,
};
const IN = [{ level: "debug" }, { level: "info", app: "orders", email: "ada@example.com", password: "x" }];
const OUT = { level: "info", app: "orders", email: "ada@example.com" };
const MASKED = {
  ...OUT,
  team: "checkout",
  email: createHash("sha1")
    .update(SECRET + OUT.email)
    .digest("hex"),
};

const find = (objects, wanted) => objects.find(({ kind }) => kind === wanted);

function sidecarExample(t) {
  const copy = folderWith(t);
  cpSync(inHelmFolder("sidecar-example"), copy, { recursive: true });
  cpSync(CHART, join(copy, "charts/loglathe"), { recursive: true });
  return copy;
}

function runCheck(t, objects) {
  const { args, env } = layOut(t, find(objects, "Job"), objects);
  return spawnSync(process.execPath, [MAIN, ...args], { env: { ...process.env, ...env }, encoding: "utf8" });
}

/** Runs the rendered configuration with only its addresses changed, and gives what each listener makes of `IN`. */
async function serve(t, objects) {
  const { container, args, env } = layOut(t, find(objects, "Deployment"), objects);
  const config = parse(readFileSync(args[1], "utf8"));
  const hops = await Promise.all(config.listeners.map(({ protocol }) => PEERS[protocol].startNextHop()));
  t.teardown(() => Promise.all(hops.map((hop) => hop.stop())));
  const listeners = config.listeners.map((each, index) => ({ ...each, listen: 0, forward_to: hops[index].address }));
  const sidecar = await startSidecar(t, stringify({ ...config, listeners, admin: 0, workers: 1 }), {
    folder: dirname(args[1]),
    env,
  });
  for (const { httpGet } of [container.startupProbe, container.livenessProbe]) {
    t.equal(`0.0.0.0:${httpGet.port}`, config.admin);
    t.equal((await sidecar.admin(httpGet.path)).status, 200, httpGet.path);
  }
  const through = async ({ protocol, token_file }, index) => {
    const { connect, build, read } = PEERS[protocol];
    const sender = connect(sidecar.addresses[index], { token: token_file && SECRET });
    await sender.send(build(IN));
    sender.close();
    return hops[index].taken.flatMap(({ payload }) => read(payload));
  };
  return Promise.all(listeners.map(through));
}

const sidecarChart = sidecarExample(t);
for (const [name, chart, values, expected] of [
  ["minimal", CHART, [MINIMAL], [[OUT]]],
  ["production", CHART, [PRODUCTION], [[MASKED], [MASKED]]],
  ["own ConfigMap", CHART, [OWN_CONFIGMAP], [[OUT]]],
  ["teams", CHART, [TEAMS], [[OUT], [{ ...OUT, email: "[REDACTED]", password: "[REDACTED]" }]]],
  ["every option", CHART, [MINIMAL, EVERY_OPTION], [[OUT]]],
  ["native sidecar", sidecarChart, [{ loglathe: { serviceMonitor: { enabled: true } } }], [[OUT]]],
]) {
  t.test(name, async (t) => {
    const flags = ["--strict", "--kube-version", KUBERNETES, ...valuesFlags(t, values)];
    t.match(helm(t, "lint", chart, ...flags), "0 chart(s) failed");
    const objects = render(t, chart, ...values);
    t.strictSame(await mistakesOf(objects), [], "the objects follow their schemas");
    t.has(runCheck(t, [...objects, SHOP_RULES]), { status: 0 }, "the check passes");
    t.strictSame(await serve(t, [...objects, SHOP_RULES]), expected, "it serves records");
  });
}

t.test("the schemas refuse a wrong type and an unknown key", async (t) => {
  const objects = render(t, CHART, PRODUCTION);
  const mistakesWith = async (kind, keys) => {
    const object = find(objects, kind);
    return String(await mistakesOf([{ ...object, spec: { ...object.spec, ...keys } }]));
  };
  t.match(await mistakesWith("Deployment", { replicas: "2" }), /spec.replicas/);
  t.match(await mistakesWith("Deployment", { replica: 2 }), /'replica' was unexpected/);
  t.match(await mistakesWith("ServiceMonitor", { endpoints: [{ port: 1 }] }), /port must be string/);
});

t.test("the objects fit together", async (t) => {
  const objects = render(t, CHART, PRODUCTION);
  const [pod, checkPod] = ["Deployment", "Job"].map((kind) => find(objects, kind).spec.template);
  const selects = (selector, { metadata }) =>
    Object.entries(selector).every(([key, is]) => metadata.labels[key] === is);
  const services = objects.filter(({ kind }) => kind === "Service");
  const [budget, policy, monitor] = ["PodDisruptionBudget", "NetworkPolicy", "ServiceMonitor"].map(
    (kind) => find(objects, kind).spec,
  );
  for (const selector of [
    ...services.map(({ spec }) => spec.selector),
    budget.selector.matchLabels,
    policy.podSelector.matchLabels,
  ])
    t.strictSame([selects(selector, pod), selects(selector, checkPod)], [true, false], "the stage's pods alone");

  const { ports } = pod.spec.containers[0];
  const targetsOf = ({ spec }) =>
    spec.ports.map(({ targetPort }) => ports.find(({ name }) => name === targetPort).containerPort);
  const [scraped, other] = [true, false].map((is) =>
    services.filter((each) => selects(monitor.selector.matchLabels, each) === is),
  );
  t.strictSame([scraped.map(targetsOf), other.map(targetsOf)], [[[4318, 6000, 9464]], [[4318, 6000]]]);
  t.strictSame(
    policy.ingress.map(({ ports }) => ports.map(({ port }) => port)),
    [[4318, 6000], [9464]],
  );
  t.strictSame(find(objects, "PrometheusRule").spec.groups[0].rules, ALERTS);
  t.strictSame(JSON.parse(objects.find(({ data }) => data?.["loglathe.json"]).data["loglathe.json"]), DASHBOARD);
});

t.test("keys that the chart does not know reach the configuration", async (t) => {
  const listener = {
    protocol: "otlp-http",
    listen: "[::]:4318",
    some_key: { "X-Tenant": "${TENANT}", size: 67108864 },
  };
  const config = { listeners: [listener], rules: '  e_set("a", "{{ b }}")\n\n# é\n', other_key: false };
  const written = render(t, CHART, { config }).find(({ data }) => data?.["config.yaml"]).data["config.yaml"];
  t.strictSame(parse(written), { admin: "0.0.0.0:9464", ...config });
});

t.test("new rules are reloaded, and a new listener replaces the pods", async (t) => {
  const podOf = (config) => find(render(t, CHART, MINIMAL, { config }), "Deployment").spec.template;
  const pod = podOf({});
  t.strictSame(podOf({ rules: "e_drop()" }), pod);
  t.strictNotSame(podOf({ listeners: [{ protocol: "otlp-grpc", listen: "[::]:4317" }] }), pod);
});

t.test("the check stops broken rules before the running pods can see them", async (t) => {
  const objects = render(t, CHART, MINIMAL, { config: { rules: 'e_sett("a", 1)' } });
  const hooks = objects.filter(({ metadata }) => metadata.annotations?.["helm.sh/hook"] === "pre-install,pre-upgrade");
  t.match(runCheck(t, hooks), { status: 1, stderr: /e_sett/ });
});

t.test("wrong values are refused by name", async (t) => {
  for (const [values, message] of [
    [{ replica: 3 }, /replica/],
    [{ autoscaling: { minReplicas: 30 } }, /minReplicas is above/],
    [{ config: { listeners: [] } }, /config.listeners is empty/],
    [{ config: { listeners: [{ protocol: "vector", listen: 6000 }] } }, /listeners\[0\].listen is 6000, but must be/],
    [{ config: { admin: "127.0.0.1:9464" } }, /config.admin is 127.0.0.1:9464/],
    [{ config: { shutdown_timeout: "1m" } }, /terminationGracePeriodSeconds must be above 65/],
    [{ files: { "config.yaml": "" } }, /files holds config.yaml/],
  ])
    t.throws(() => render(t, CHART, MINIMAL, values), message);
});
