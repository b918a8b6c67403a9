import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import t from "tap";
import { folderWith } from "../support/folder.js";
import { rawClient } from "../support/grpc.js";
import { buildRequest, pathOf, readRequest } from "../support/wire/redpanda.js";
import { redpandaHost } from "./support/redpanda-host.js";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const USER_FILES = {
  "package.json": '{ "type": "module" }',
  "rules.dsl": 'e_set("browser", json_select(ua_parse_agent(v("agent")), "family"))',
  "config.yaml": "rules_file: rules.dsl\nworkers: 1\nlisteners: [{ protocol: processor, listen: 0 }]",
  "library.ts": `
    import { compile, CompileError, type Result } from "loglathe";
    const results: Result[] = await compile('fields_set("n", op_add("1", "2"))', { dialect: "cls" }).process([{}]);
    console.log(JSON.stringify(results), CompileError.name);`,
};
const RECORD = { agent: "curl/8.5.0" };
const RESULT = { ...RECORD, browser: "curl" };

// Neither tap's loaders nor npm's settings for this checkout may reach the installed copy.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(NODE_OPTIONS|npm_(package|lifecycle|config_local))/.test(name)),
);

async function run(cwd, [program, ...args], { input = "", more } = {}) {
  const running = promisify(execFile)(program, args, { cwd, env: { ...env, ...more } });
  running.child.stdin.end(input);
  return (await running).stdout;
}

async function install(t, source) {
  const folder = folderWith(t, USER_FILES);
  await run(folder, ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source]);
  return folder;
}

async function useInstalled(t, folder) {
  const loglathe = join(folder, "node_modules/.bin/loglathe");
  const input = `${JSON.stringify(RECORD)}\n`;
  t.equal(await run(folder, [loglathe, "--version"]), `${version}\n`);
  t.strictSame(JSON.parse(await run(folder, [loglathe, "run", "rules.dsl"], { input })), RESULT, "run");

  const sidecar = spawn(loglathe, ["serve", "config.yaml"], { cwd: folder, env });
  t.teardown(() => void sidecar.kill("SIGKILL"));
  const [line] = await once(createInterface(sidecar.stderr), "line");
  const client = rawClient(t, JSON.parse(line).listeners[0].address);
  t.strictSame(readRequest(await client.call(pathOf("ProcessBatch"), buildRequest([RECORD]))), [RESULT], "serve");

  const host = [
    redpandaHost(),
    "run",
    "--rpc-plugins=node_modules/loglathe/plugin.yaml",
    resolve("examples/redpanda-connect/pipeline.yaml"),
  ];
  t.match(
    await run(folder, host, { input, more: { RULES: join(folder, "rules.dsl") } }),
    JSON.stringify(RESULT),
    "plugin",
  );

  // Without Node's own types, which a user need not have.
  await run(folder, [
    resolve("node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "library.ts",
  ]);
  t.equal(await run(folder, ["node", "library.js"]), '[{"record":{"n":"3"}}] CompileError\n', "import, with types");
}

t.test("the tarball holds what runs, and works outside the checkout", async (t) => {
  const destination = folderWith(t);
  const [{ filename, files }] = JSON.parse(
    await run(".", ["npm", "pack", "--json", "--ignore-scripts", "--pack-destination", destination]),
  );
  const paths = files.map(({ path }) => path);
  t.strictSame(
    paths.filter((path) => !/^(dist\/.*\.(js|d\.ts)|(assets|docs|examples)\/.*|proto\/.*\.proto)$/.test(path)).sort(),
    [
      "LICENSE",
      "README.md",
      "dist/kernel/kernel.wasm",
      "package.json",
      "plugin.yaml",
      "schemas/config.schema.json",
      "schemas/rule-tests.schema.json",
    ],
  );
  await useInstalled(t, await install(t, join(destination, filename)));
});

t.test(
  "an installation from a git URL builds itself",
  { skip: !existsSync(".git") && "this is no git checkout" },
  async (t) => {
    await useInstalled(t, await install(t, `git+${pathToFileURL(".")}`));
  },
);
