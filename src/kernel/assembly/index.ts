// The kernel's exports. ../exports.ts has their types for JavaScript.
import { Register } from "../layout";
import { openBlock } from "./blocks";
import { openCharacters } from "./characters";
import { openLanes } from "./lanes";
import { openMd5 } from "./md5";
import { openNames } from "./names";
import { openWords } from "./secrets/words";
import { openPacking } from "./packing";
import { openSha } from "./sha";

export { continueElsewhere, enlarge, openBlock } from "./blocks";
export { findByte, findBytes, skipAscii, writeBytes } from "./bytes";
export { cutCells } from "./cells";
export { hexDigest } from "./digest";
export { appendNewRows, gatherLeaves } from "./extraction";
export { internString, scanDocument, scanJson, skipSpace } from "./json-scan";
export { unescape, writeEscaped } from "./json-strings";
export { beginJsonObject, writeJsonMembers } from "./json-write";
export { skipLines } from "./lines";
export { cutPlainPairs } from "./log-formats/logfmt";
export { cutSyslog } from "./log-formats/syslog";
export { skipClock, skipIsoTime, skipMonthAndDay, skipOffset } from "./log-formats/times";
export { pushMsgpackValue, readMapEntries, readValue, skipValues } from "./msgpack-read";
export { bytesStillToCome, skipSomeValues, valuesStillToCome } from "./msgpack-read";
export { writeMapEntries, writeStr } from "./msgpack-write";
export { forgetNames, intern, keepWithNames } from "./names";
export { cutPairs } from "./pairs";
export { attemptMatch } from "./pattern";
export { checkValue } from "./protobuf-check";
export { eraseField } from "./protobuf-erase";
export { lastVarint, pushValue, readEntries, readField, readKind, skipVarint } from "./protobuf-read";
export { writeEntries } from "./protobuf-write";
export { adoptRows, copyRows, linkRows, pushRow } from "./rows";
export { mayHaveSecretsInEntries, mayHaveSecretsInMsgpack, mayHaveSecretsInProtobuf } from "./secrets/encoded";
export { skipDecoded, undoEscapes } from "./secrets/escapes";
export { findSecrets, mayHaveSecrets, skipCleanRows } from "./secrets/scan";
export { findPairValue } from "./secrets/values";
export { mayBeUsualKey } from "./secrets/words";
export { joinTape, writeInteger } from "./text-write";
export { fromUtf16, narrow, skipUnits, toUtf16 } from "./utf8";

const MiB: usize = 1 << 20;

/** Pages cost nothing until they are touched, so the blocks start large enough for every ordinary request. */
export function open(randomSeed: u32): void {
  assert(__heap_base <= usize(Register.InputStart) << 2);
  openBlock(Register.NamesStart, MiB);
  openBlock(Register.SpellingsStart, 2 * MiB);
  openBlock(Register.BracketsStart, MiB);
  openBlock(Register.TapeStart, 2 * MiB);
  openBlock(Register.ArenaStart, 10 * MiB);
  openBlock(Register.InputStart, 8 * MiB);
  openLanes();
  openNames(randomSeed);
  openCharacters();
  openPacking();
  openMd5();
  openSha();
  openWords();
  openBlock(Register.OutputStart, 12 * MiB);
}
