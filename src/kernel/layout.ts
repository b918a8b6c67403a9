// What the kernel and JavaScript both know of the kernel's memory. This file is compiled as TypeScript and as
// AssemblyScript. All members of a record are 32-bit words, and each enum gives their indexes.

/** Words at fixed places past the static data, through which the two sides share their state and return more than one result. */
export const enum Register {
  /** Each block is its start, its first free byte and its limit, in this order. */
  InputStart = 16384,
  InputTop,
  InputLimit,
  /** What one record needs beside its input: its rows, and text that rules made. */
  ArenaStart,
  ArenaTop,
  ArenaLimit,
  OutputStart,
  OutputTop,
  OutputLimit,
  /** The rows that the last scan found. The next scan writes over them. */
  TapeStart,
  TapeTop,
  TapeLimit,
  /** The closing brackets that a JSON scan awaits. */
  BracketsStart,
  BracketsTop,
  BracketsLimit,
  NamesStart,
  NamesTop,
  NamesLimit,
  SpellingsStart,
  SpellingsTop,
  SpellingsLimit,
  /** No block but the input may grow past this many bytes. */
  LargestBlock,

  /** The `Kind` of text that was just made. */
  Kind,
  /** The `NameTrait`s of any of the rows that were just linked. */
  Traits,
  /** The most levels of JSON, or the number of MessagePack arrays and maps, that the last scan met. */
  Nesting,
  /** Why a function gave 0, and where. */
  Fault,
  FaultAt,
  /** Where the last whole JSON token ended, or the broken one began. */
  SoundUpTo,
  /** Of the protobuf field or MessagePack value that was just read. */
  Tag,
  ValueStart,
  Length,

  /** A protocol's tags for the kinds of a protobuf value, and a bit for each of their field numbers. */
  TextTag,
  DoubleTag,
  TimestampTag,
  ListTag,
  MapTag,
  KindNumbers,
  VarintNumbers,
}

/** One field: a name, and where its value lies. */
export const enum Row {
  /** The id of the name; 0 where the field was removed, and on the tape for an item of a list. */
  Name,
  Kind,
  Start,
  End,
  /** The name and the value together, as they came. */
  MemberStart,
  MemberEnd,
  /** In a record, how many words back the previous row of this name is. On the tape, the words that its children take. */
  Link,
  /** What JavaScript has worked out of the value, as a place in its own list. */
  Memo,
  Size,
}

/** A row's form, in the low bits, and what else is known of it. */
export const enum Kind {
  /** The range is the text. */
  Text = 0,
  /** The inside of a JSON string that has escapes. */
  Escaped = 1,
  /** Any other JSON value. */
  Json = 2,
  /** A value in the encoding of the request, which its codec reads. */
  Encoded = 3,
  /** A value that JavaScript holds. `Start` is its place in the list. */
  Held = 4,
  /** An object or a list that was edited inside. JavaScript holds its rows. */
  Edited = 5,
  /** A JSON list or object that counts as the text which Python would print for it. */
  Printed = 6,
  Form = 7,

  /** It may have bytes that are not ASCII. */
  Wide = 1 << 3,
  /** It may have bytes that JSON must escape. */
  Unescaped = 1 << 4,
  /** It has lone surrogates, each spelled as UTF-8 would spell its code. */
  Surrogates = 1 << 5,
  /** Text of which nothing is known. */
  AnyText = Wide | Unescaped,
  TextTraits = Wide | Unescaped | Surrogates,
  /** A JSON number or word that Python prints as it is written. */
  Verbatim = 1 << 6,

  /** The member's range is this field in JSON, or in the encoding of the request, and can be copied whole. */
  JsonMember = 1 << 7,
  EncodedMember = 1 << 8,
  /** The value is as it came in the member's range, under this name or another. */
  Received = 1 << 9,
  /** The member's range has no name in it: the field is a payload that was no object. */
  Bare = 1 << 10,
  /** It came in the second of a record's two parts, which are OTLP's body and attributes. */
  Attribute = 1 << 11,
  Renamed = 1 << 12,
  /** The entry that it came in holds more than a key and a value. */
  HasUnknown = 1 << 13,
}

/** One interned name. Its id is its position among them. */
export const enum Name {
  /** Its first eight bytes. */
  Head = 0,
  /** Negative for a spelling with `Kind.Surrogates`. */
  Length = 2,
  Spelling,
  /** The id of the name that was met after this one the last time. */
  Next,
  Traits,
  /** The position of its last row in the record that is running, if that row has this name. */
  Position,
  /** The same while any other list of rows is linked. */
  OtherPosition,
  Size,
}

export const enum NameTrait {
  NeedsEscapes = 1,
  NotUtf8 = 2,
  /** It starts with two underscores, as marks and protocol data do. */
  Special = 4,
  /** Only JavaScript can tell the name, from the row's `MemberStart`. */
  Unread = 8,
  /** It is more than an ASCII letter and then letters, digits, `_` and `-`, so it may be a path or break the name rule. */
  Unusual = 16,
}

export const enum Id {
  None = 0,
  /** In place of a name, for an item of a list that has been opened. */
  Item = 1,
  Unread = 2,
}

export const enum Fault {
  None,
  Syntax,
  NoName,
  NoComma,
  TooDeep,
  TooMany,
  CutShort,
  EndlessNumber,
  UnknownType,
  FieldZero,
  NoKind,
  NotANumber,
  BadTimestamp,
}

export const enum MsgpackType {
  Nil,
  Bool,
  Uint,
  Int,
  Float,
  Str,
  Bin,
  Ext,
  Array,
  Map,
}

export const enum CharacterClass {
  Known = 1,
  Word = 2,
  Space = 4,
}

export const enum Digest {
  Md5,
  Sha1,
  Sha256,
}

/** In place of a name, for a part of a line of syslog. */
export const enum SyslogPart {
  Facility,
  Severity,
  Version,
  Timestamp,
  Hostname,
  Appname,
  Procid,
  Msgid,
  Message,
  /** Of structured data. The member's range is its name, `ID.NAME`, and its value still has its escapes. */
  Parameter,
}

/** What a search for secrets looks for. */
export const enum Secret {
  Card = 1,
  Email = 1 << 1,
  Iban = 1 << 2,
  ChinaId = 1 << 3,
  Phone = 1 << 4,
  Jwt = 1 << 5,
  Credential = 1 << 6,
  Ip = 1 << 7,
  /** The keys of pairs that may be among `e_redact`'s default ones, or the keys of all pairs. */
  UsualKey = 1 << 8,
  AnyKey = 1 << 9,
}

/** Of the numbers that can be a secret, a mobile number has the fewest digits. */
export const SMALLEST_SECRET_NUMBER = 1e10;

/** One step of a pattern that is tried without backtracking. */
export const enum Step {
  Action,
  /** The fewest and the most bytes of a run. A literal has as many as the first says. */
  Least,
  Most,
  Wide,
  /** A literal's bytes. For a run, at each low half of a byte, a bit for each high half that makes it a member. */
  Table,
  Size = 8,
}

export const enum Action {
  Literal,
  /** Goes to where the next step's literal first is. */
  Seek,
  Run,
  End,
}

/** Which of the characters beyond ASCII a run takes. */
export const enum WideMembers {
  None,
  All,
  Some,
}

export const enum Attempt {
  Matches,
  CannotMatch,
  /** Only an engine that backtracks can tell. */
  Undecided,
}
