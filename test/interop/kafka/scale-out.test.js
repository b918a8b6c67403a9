// RECORDS=1000000 node test/interop/kafka/scale-out.test.js
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { daemonsOf } from "../support/daemon.js";
import { goProgram } from "../support/go-program.js";
import { PARTITIONS, startBroker } from "./broker.js";
import { NumberedRecords } from "./numbered-records.js";
import { startReplica } from "./replica.js";

const RECORDS = Number(process.env.RECORDS ?? 180_000);
const BATCH = 1000;
/** What each partition gets in each of the six rounds. */
const MESSAGES = Math.ceil(RECORDS / 6 / PARTITIONS / BATCH);
/** Records that fit into one Kafka message before the rules, and not after. */
const GROWING_BATCH = 11_000;
/** Longer than the Collector takes to commit an offset that it has marked. */
const COMMIT_MILLISECONDS = 3000;

t.setTimeout(1_800_000);
const collector = goProgram("kafka-collector");

t.test("replicas of examples/kafka share a topic, while they are killed and added", async (t) => {
  const daemons = daemonsOf(t);
  const broker = await startBroker(t, daemons, ["logs.raw", "logs.clean"]);
  const addReplica = () => startReplica(t, daemons, { collector, brokers: broker.address });
  const records = new NumberedRecords();
  await broker.consume("logs.clean", (message) => records.receive(message));

  const sendToEachPartition = (length, size) => {
    const messages = () => Array.from({ length }, () => records.nextMessage(size));
    return Promise.all(Array.from({ length: PARTITIONS }, (_, index) => broker.produce("logs.raw", index, messages())));
  };
  const sendRound = () => sendToEachPartition(MESSAGES, BATCH);
  const trickleUntil = (what, holds) => daemons.until(what, () => sendToEachPartition(1, 1).then(holds), 1000);
  const untilAllArrive = () => daemons.until("all have arrived", () => records.missing <= records.damaged.length);
  const untilEachConsumes = async (...replicas) => {
    const totals = () => Promise.all(replicas.map((replica) => replica.transformed()));
    const before = await totals();
    await trickleUntil("each consumes", async () => (await totals()).every((total, index) => total > before[index]));
  };
  // Freezing the sidecar first makes sure that the kill finds messages that are fetched and not yet transformed.
  const inMidStream = async (replica, kill) => {
    const before = await replica.transformed();
    const isAtWork = async () => (await replica.transformed()) >= before + BATCH;
    await Promise.all([sendRound(), daemons.until("the replica is at work", isAtWork, 5).then(replica.freezeSidecar)]);
    await sendRound();
    await sleep(COMMIT_MILLISECONDS);
    await kill();
    t.ok(records.missing > 0, `${records.missing} records were on their way at the kill`);
  };

  const [first, second] = await Promise.all([addReplica(), addReplica()]);
  await untilEachConsumes(first, second);
  await inMidStream(second, second.kill);

  const [third] = await Promise.all([addReplica(), sendRound()]);
  await sendRound();
  await untilEachConsumes(first, third);
  await untilAllArrive();

  await inMidStream(third, third.killSidecar);
  await trickleUntil("the Collector has had to retry", third.hasRetried);
  await third.startSidecar();
  await broker.produce("logs.raw", 0, [records.nextMessage(GROWING_BATCH)]);
  await untilAllArrive();

  const { sent, missing, damaged, repeated } = records;
  t.strictSame(damaged.slice(0, 3), [], "no record is damaged or untransformed");
  t.equal(missing, 0, `${sent} sent, ${missing} missing, ${repeated} repeated`);
  t.ok((await third.transformed()) > 0, "the restarted sidecar took up its Collector's partitions");
});
