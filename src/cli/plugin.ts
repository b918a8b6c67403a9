import { listen } from "../shippers/redpanda/transport.js";
import { Log } from "../sidecar/log.js";
import { PluginStage } from "../sidecar/plugin.js";
import { EXIT } from "./failure.js";
import { LoglatheError } from "../runtime/errors.js";

const HOST_CHECK_MILLISECONDS = 500;

export async function plugin(): Promise<void> {
  const { REDPANDA_CONNECT_PLUGIN_ADDRESS: address, REDPANDA_CONNECT_PLUGIN_VERSION: version } = process.env;
  if (!address)
    throw new LoglatheError(
      "usage",
      "Redpanda Connect starts this command: redpanda-connect run --rpc-plugins=plugin.yaml CONFIG",
    );
  if (version && version !== "1")
    throw new Error(`this plugin speaks version 1 of the plugin protocol, not ${version}`);

  // A host that is killed sends no signal, but leaves this process to another parent.
  const host = process.ppid;
  setInterval(() => process.ppid !== host && process.exit(EXIT.done), HOST_CHECK_MILLISECONDS);
  // Ctrl-C reaches the whole process group, and the host needs the plugin while it drains.
  process.on("SIGINT", () => undefined);

  const log = new Log();
  process.on("uncaughtException", (error) => log.error("an unexpected error", { error: error.name }));
  const stage = new PluginStage(address, log);
  const listener = await listen(stage, (fields) => stage.configure(fields));
  listener.setServing(true);

  await new Promise((resolve) => process.on("SIGTERM", resolve));
  await listener.drain();
  await stage.close();
  process.exit(EXIT.done);
}
