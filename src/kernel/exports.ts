import type { Attempt, Digest, Kind, Name, Register, Secret } from "./layout.js";

/** A byte of the kernel's memory. Where a function gives 0 in its place, `Register.Fault` says what went wrong. */
type Address = number;
/** WebAssembly has no booleans. */
type Flag = 0 | 1;

/** What assembly/index.ts exports. Each function is explained where it is written. */
export interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  open(randomSeed: number): void;

  openBlock(block: Register, size: number): void;
  enlarge(block: Register, size: number): void;
  continueElsewhere(block: Register, size: number): void;

  findByte(start: Address, end: Address, byte: number): Address;
  findBytes(start: Address, end: Address, wanted: Address, size: number): Address;
  skipAscii(start: Address, end: Address): Address;
  skipLines(start: Address, end: Address, longest: number, areObjects: Flag): Address;
  writeBytes(start: Address, end: Address): void;

  writeInteger(value: number): Address;
  joinTape(): Address;
  toUtf16(start: Address, end: Address, kind: Kind): Address;
  fromUtf16(start: Address, end: Address, target: Address): void;
  narrow(start: Address, end: Address): void;
  skipUnits(start: Address, end: Address, units: number, kind: Kind): Address;

  intern(start: Address, end: Address, kind: Kind): number;
  forgetNames(): void;
  keepWithNames(size: number): Address;
  pushRow(name: number, kind: Kind, start: Address, end: Address, memberStart: Address, memberEnd: Address): Address;
  copyRows(row: Address, count: number, capacity: number): Address;
  adoptRows(row: Address, count: number, capacity: number, slot: Name, kind: Kind): Address;
  linkRows(row: Address, count: number, slot: Name, kind: Kind): void;

  scanJson(start: Address, end: Address, levels: number, deepest: number, mostRows: number, interns: Flag): Address;
  scanDocument(start: Address, end: Address, levels: number, deepest: number, most: number, interns: Flag): Flag;
  skipSpace(start: Address, end: Address): Address;
  internString(start: Address, end: Address, kind: Kind): number;
  unescape(start: Address, end: Address, kind: Kind): Address;
  writeEscaped(start: Address, end: Address): void;
  beginJsonObject(row: Address, end: Address): Address;
  writeJsonMembers(row: Address, end: Address): Address;

  skipVarint(start: Address, end: Address): Address;
  lastVarint(): bigint;
  readField(start: Address, end: Address): Address;
  eraseField(start: Address, end: Address): void;
  readKind(start: Address, end: Address): Address;
  readEntries(start: Address, end: Address, tag: number, kind: Kind): Address;
  pushValue(name: number, kind: Kind, start: Address, end: Address, memberStart: Address, memberEnd: Address): void;
  checkValue(start: Address, end: Address, budget: number, mapCost: number, listCost: number, isStrict: Flag): Flag;
  writeEntries(row: Address, end: Address, tag: number, mask: Kind, wanted: Kind, needsUtf8: Flag): Address;

  readValue(start: Address, end: Address): Address;
  skipValues(start: Address, end: Address, count: number): Address;
  skipSomeValues(start: Address, end: Address, count: number): Address;
  valuesStillToCome(): number;
  bytesStillToCome(): number;
  readMapEntries(start: Address, end: Address, count: number): Address;
  pushMsgpackValue(name: number, kind: Kind, member: Address, start: Address, end: Address): Address;
  writeMapEntries(row: Address, end: Address): Address;
  writeStr(start: Address, end: Address): void;

  appendNewRows(row: Address, end: Address, first: Address, top: Address, limit: Address): Address;
  gatherLeaves(scalarsAreText: Flag): Address;
  attemptMatch(steps: Address, count: number, start: Address, end: Address): Attempt;
  cutPairs(start: Address, end: Address, kind: Kind, separator: number, quote: number): void;
  cutCells(start: Address, end: Address, kind: Kind, separator: number, quote: number, skipsSpaces: Flag): Flag;
  hexDigest(algorithm: Digest, start: Address, end: Address): Address;

  cutPlainPairs(start: Address, end: Address, kind: Kind, pairSeparator: number, keySeparator: number): Address;
  cutSyslog(start: Address, end: Address, kind: Kind): Flag;
  skipClock(start: Address, end: Address): Address;
  skipIsoTime(start: Address, end: Address): Address;
  skipMonthAndDay(start: Address, end: Address): Address;
  skipOffset(start: Address, end: Address): Address;

  undoEscapes(start: Address, end: Address): Address;
  skipDecoded(start: Address, end: Address, count: number): Address;
  findSecrets(start: Address, end: Address, wanted: Secret): void;
  findPairValue(start: Address, end: Address, keyEnd: Address, afterSeparator: Address): Address;
  mayHaveSecrets(start: Address, end: Address, wanted: Secret): Flag;
  mayBeUsualKey(start: Address, end: Address): Flag;
  mayHaveSecretsInMsgpack(start: Address, end: Address, wanted: Secret): Flag;
  mayHaveSecretsInEntries(start: Address, end: Address, wanted: Secret, depth: number): Flag;
  mayHaveSecretsInProtobuf(start: Address, end: Address, wanted: Secret, depth: number): Flag;
  skipCleanRows(row: Address, end: Address, wanted: Secret): Address;
}
