import { execFile, execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { folderWith } from "../../support/folder.js";
import { freePort, isListening } from "../../support/ports.js";

const run = promisify(execFile);
const POM = fileURLToPath(new URL("pom.xml", import.meta.url));
const CLASS_PATH_FILE = fileURLToPath(new URL("../../../.cache/kafka.classpath", import.meta.url));
export const PARTITIONS = 6;

/** A real Apache Kafka broker on loopback, with `topics`. kcat writes to it and reads from it. */
export async function startBroker(t, daemons, topics) {
  const [port, controllerPort] = [await freePort(), await freePort()];
  const address = `127.0.0.1:${port}`;
  const folder = folderWith(t, { "server.properties": settings(port, controllerPort) });
  const java = ["-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", classPath()];
  const format = ["format", "--config=server.properties", `--cluster-id=${randomBytes(16).toString("base64url")}`];
  await run("java", [...java, "kafka.tools.StorageTool", ...format], { cwd: folder });
  await daemons.start(["java", ...java, "kafka.Kafka", "server.properties"], { cwd: folder });
  await daemons.until("the broker listens", () => isListening(port));

  const kcat = (...args) => run("kcat", ["-b", address, ...args], { cwd: folder });
  for (const topic of topics) {
    // Asking for a topic creates it.
    const describe = () => kcat("-L", "-t", topic).catch(() => ({ stdout: "" }));
    await daemons.until(
      `${topic} exists`,
      async () => (await describe()).stdout.match(/leader 1,/g)?.length === PARTITIONS,
    );
  }

  return {
    address,

    async produce(topic, partition, messages) {
      const files = messages.map((_, index) => `message-${partition}-${index}`);
      files.forEach((file, index) => writeFileSync(join(folder, file), messages[index]));
      await kcat("-P", "-t", topic, "-p", String(partition), ...files);
    },

    async consume(topic, onMessage) {
      const lengthAndBytes = ["-f", "%R%s"];
      const command = ["kcat", "-b", address, "-C", "-t", topic, "-o", "beginning", "-q", "-u", ...lengthAndBytes];
      const { child } = await daemons.start(command);
      let rest = Buffer.alloc(0);
      child.stdout.on("data", (chunk) => {
        rest = Buffer.concat([rest, chunk]);
        for (let end; rest.length >= 4 && rest.length >= (end = 4 + rest.readUInt32BE()); rest = rest.subarray(end))
          onMessage(rest.subarray(4, end));
      });
    },
  };
}

function classPath() {
  const goal = ["dependency:build-classpath", `-Dmdep.outputFile=${CLASS_PATH_FILE}`];
  execFileSync("mvn", ["--quiet", "--batch-mode", "--file", POM, ...goal], { stdio: ["ignore", 2, 2] });
  return readFileSync(CLASS_PATH_FILE, "utf8").trim();
}

const settings = (port, controllerPort) => `
node.id=1
process.roles=broker,controller
listeners=PLAINTEXT://127.0.0.1:${port},CONTROLLER://127.0.0.1:${controllerPort}
controller.listener.names=CONTROLLER
controller.quorum.voters=1@127.0.0.1:${controllerPort}
log.dirs=data
num.partitions=${PARTITIONS}
offsets.topic.num.partitions=1
offsets.topic.replication.factor=1
broker.session.timeout.ms=60000
`;
