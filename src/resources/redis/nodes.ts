import type * as IoRedis from "ioredis";
import { allFinished, groupBy, inChunks } from "../keyed-store.js";
import { peerPackage } from "../store.js";
import { type Command, type Reading, redirectionIn, type RedisKey, run } from "./command.js";
import { isReply, RedisConnection, type RedisServer } from "./connection.js";
import { slotOf } from "./slot.js";
import { type Address, type SlotRange, Topology } from "./topology.js";

/** Redis does nothing else during a command, so a very large batch is several, sent in one go. */
const KEYS_PER_COMMAND = 5000;
const MOST_RESENDS = 8;
/** Redis words this differently from version to version. A refusal of the command speaks of running it. */
const KEY_REFUSAL = /^NOPERM .*to access /;

/** Reads keys from one Redis, or from the nodes of a cluster. Which of the two it is, the first answers tell. */
export class RedisNodes {
  private readonly library = peerPackage<typeof IoRedis>("ioredis")();
  private readonly configured: Address;
  private readonly connections = new Map<Address, RedisConnection>();
  private cluster: Topology | undefined;
  private mayListSlots = true;

  constructor(private readonly server: RedisServer) {
    this.configured = `${server.host}:${server.port}`;
  }

  ownerOf(key: Buffer): Address | undefined {
    return this.cluster?.ownerOf(slotOf(key));
  }

  read(keys: readonly RedisKey[], reading: Reading): Promise<void> {
    return this.send(this.commandsFor(keys), reading, 0);
  }

  close(): void {
    for (const [node, connection] of this.connections) this.drop(node, connection);
  }

  /** In a cluster the keys of one command must share a slot. */
  private commandsFor(keys: readonly RedisKey[]): Command[] {
    const { cluster, configured } = this;
    const bySlot = cluster ? groupBy(keys, ({ bytes }) => slotOf(bytes)) : new Map([[0, keys]]);
    return [...bySlot].flatMap(([slot, sharing]) =>
      inChunks(sharing, KEYS_PER_COMMAND).map((keys) => ({ node: cluster?.nodeToAsk(slot) ?? configured, keys })),
    );
  }

  private async send(commands: readonly Command[], reading: Reading, resends: number): Promise<void> {
    if (commands.length > 0 && resends > MOST_RESENDS) throw new Error("the cluster keeps redirecting some keys");
    const byNode = groupBy(commands, ({ node }) => node);
    await allFinished([...byNode].map(([node, commands]) => this.sendTo(node, commands, reading, resends)));
  }

  private async sendTo(node: Address, commands: readonly Command[], reading: Reading, resends: number): Promise<void> {
    reading.signal.throwIfAborted();
    const connection = this.connectionTo(node, reading);
    const fail = () => (this.cluster?.noteHealth(node, false), this.drop(node, connection));
    const stopWatching = reading.onAbort(fail);
    const again: Command[][] = [];
    let failure: Error | undefined;
    try {
      await connection.ready;
      reading.countRoundTrip();
      const errors = await Promise.all(commands.map((command) => run(command, connection.client, reading)));
      if (errors.some((error) => error && this.isNews(error, node))) await this.listSlots(node, connection, reading);
      errors.forEach((error, index) => {
        const next = error ? this.after(error, commands[index]!, reading) : [];
        if (next) again.push(next);
        else failure ??= connection.explain(error!);
      });
    } catch (error) {
      failure = connection.explain(error as Error);
    }
    stopWatching();
    if (failure) fail();
    else this.cluster?.noteHealth(node, true);
    await this.send(again.flat(), reading, resends + 1);
    if (failure) throw failure;
  }

  /** The commands to send in place of one that Redis did not run; undefined where the node is at fault. */
  private after({ message }: Error, command: Command, reading: Reading): Command[] | undefined {
    const { node, keys } = command;
    const redirection = redirectionIn(message, node);
    if (redirection) {
      const { slot, target, isImporting } = redirection;
      if (!isImporting) this.cluster!.noteOwner(slot, target);
      return [{ node: target, keys, isImporting }];
    }
    if (message.startsWith("CROSSSLOT")) return this.commandsFor(keys);
    const isForbidden = KEY_REFUSAL.test(message);
    // Redis does not say which key is forbidden, or which have left a slot that is being moved.
    if (keys.length > 1 && (isForbidden || message.startsWith("TRYAGAIN"))) {
      return keys.map((key) => ({ ...command, keys: [key] }));
    }
    if (!isForbidden) return undefined;
    reading.onForbidden(keys[0]!);
    return [];
  }

  /** Whether an error shows that this is a cluster, or that its slots are not where they were thought to be. */
  private isNews({ message }: Error, node: Address): boolean {
    const redirection = redirectionIn(message, node);
    if (!this.cluster) return redirection !== undefined || message.startsWith("CROSSSLOT");
    return redirection?.isImporting === false && this.cluster.ownerOf(redirection.slot) !== redirection.target;
  }

  /** Without the right to this command, the slots are learned one by one, from redirections. */
  private async listSlots(node: Address, { client }: RedisConnection, reading: Reading): Promise<void> {
    const cluster = (this.cluster ??= new Topology(this.configured));
    if (!this.mayListSlots) return;
    reading.countRoundTrip();
    try {
      cluster.replace((await client.call("CLUSTER", "SLOTS")) as SlotRange[], node);
      reading.heard();
    } catch (error) {
      if (!isReply(error)) throw error;
      this.mayListSlots = !/^(NOPERM|ERR)/.test(error.message);
    }
  }

  private connectionTo(node: Address, reading: Reading): RedisConnection {
    if (this.connections.get(node)?.isClosed !== false) {
      this.connections.set(node, new RedisConnection(this.library, this.server, node, () => reading.countRoundTrip()));
    }
    return this.connections.get(node)!;
  }

  /** Another batch may have made a new connection meanwhile, and that one stays. */
  private drop(node: Address, connection: RedisConnection): void {
    connection.close();
    if (this.connections.get(node) === connection) this.connections.delete(node);
  }
}
