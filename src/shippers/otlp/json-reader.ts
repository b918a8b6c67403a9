import type { Request } from "../../formats/codec.js";
import { clearTape, tapeStart } from "../../kernel/arena.js";
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Register } from "../../kernel/layout.js";
import { withScratch } from "../../kernel/lease.js";
import { FieldList } from "../../record/field-list.js";
import { CONTENT } from "../../record/key.js";
import { currentLimits, limitError } from "../../runtime/limits.js";
import { eachKept, readMember } from "./json-members.js";
import { keyValueSource, kindOf, pushChildren, pushEntries, pushValue } from "./json-source.js";
import * as json from "./json-tokens.js";
import { OtlpJsonWriter } from "./json-writer.js";
import type { Carried, Member } from "./members.js";
import { Head, type LogParts, type Ranges, type Reader, type Resource, type Scope, type Writer } from "./model.js";

/** From a record down to the kinds of its body's members, and from an array of attributes down to theirs. */
const RECORD_LEVELS = 6;
const ATTRIBUTE_LEVELS = 3;

/** Each level is scanned when it is reached, so that no more of a request is ever tokens than one record. */
export class JsonReader implements Reader {
  readonly resources: Ranges = [];
  readonly rest: Ranges = [];
  readonly writer: Writer;

  constructor(private readonly request: Request) {
    const { workspace, start, end } = request;
    workspace.source = keyValueSource;
    this.writer = new OtlpJsonWriter(workspace);
    const root = json.scan(kernel.call.skipSpace(start, end), end, 2);
    const after = kernel.call.skipSpace(json.endOf(root), end);
    if (after !== end) json.refuse("the end", after);
    json.eachMember(root, (name, member) => {
      if (name === "resourceLogs") json.eachItem(member, (item) => addItem(this.resources, item));
      else json.keep(this.rest, member);
    });
  }

  readResource(resource: Resource, start: number, end: number): void {
    withScratch(() => {
      json.eachMember(json.scan(start, end, 2), (name, member) => {
        if (name === "resource") readDescription(member, resource);
        else if (name === "scopeLogs") json.eachItem(member, (item) => addItem(resource.scopes, item));
        else json.keep(resource.rest, member);
      });
      // One that is malformed is refused now, and not when a record is written.
      this.attributesOf(resource);
    });
  }

  readScope(scope: Scope, start: number, end: number): void {
    withScratch(() => {
      json.eachMember(json.scan(start, end, 1), (name, member) => {
        if (name !== "logRecords") json.keep(scope.rest, member);
        else if (json.opens(member, Ascii.OpenBracket))
          scope.records.push(json.startOf(member) + 1, json.endOf(member) - 1);
      });
    });
  }

  nextLog(position: number, end: number): number {
    const next = kernel.call.skipSpace(position, end);
    return next < end && kernel.bytes[next] === Ascii.Comma ? kernel.call.skipSpace(next + 1, end) : next;
  }

  readLog(log: LogParts, limit: number): FieldList {
    const record = json.scan(log.start, limit, RECORD_LEVELS);
    if (kernel.words[Register.Nesting]! > currentLimits().nesting + RECORD_LEVELS) {
      log.fault = limitError("nesting", "the record").message;
    }
    log.end = json.endOf(record);
    let body = 0;
    clearTape();
    json.eachMember(record, (name, member) => {
      if (name === "attributes") return pushEntries(member, Kind.Attribute);
      if (name === "body") return void (body = json.supersede(body, member));
      if (name === "observedTimeUnixNano") log.observedTimeStart = json.memberStartOf(member);
      if (name !== "timeUnixNano") return json.keep(log.rest, member);
      [log.timeStart, log.timeEnd] = [json.memberStartOf(member), json.endOf(member)];
    });
    if (body) readBody(log, body);
    return FieldList.ofTape(this.request.workspace, tapeStart(), Kind.Text, true);
  }

  headOf(scope: Scope): Head {
    const head = new Head();
    eachKept(scope.rest, (name, value, start) => {
      if (name === "scope") readDescription(json.scan(json.startOf(value), json.endOf(value), 1), head);
      else head.rest.push(start, json.endOf(value));
    });
    return head;
  }

  member(ranges: Ranges, member: Member): Carried {
    return withScratch(() => readMember(ranges, member));
  }

  attributesOf({ attributes }: Head): FieldList {
    const arrays: number[] = [];
    for (let index = 0; index < attributes.length; index += 2) {
      arrays.push(json.scan(attributes[index]!, attributes[index + 1]!, ATTRIBUTE_LEVELS));
    }
    clearTape();
    for (const array of arrays) pushEntries(array, Kind.Text);
    return FieldList.ofTape(this.request.workspace, tapeStart(), Kind.Text, false);
  }

  nanoseconds(start: number): bigint {
    const { end } = this.request;
    const name = json.scan(start, end, 0);
    const colon = kernel.call.skipSpace(json.endOf(name), end);
    return json.integerOf(json.scan(kernel.call.skipSpace(colon + 1, end), end, 0));
  }
}

function addItem(ranges: Ranges, token: number): void {
  ranges.push(json.startOf(token), json.endOf(token));
}

function readDescription(description: number, head: Head): void {
  head.isDescribed = true;
  json.eachMember(description, (name, member) => {
    if (name === "attributes") addItem(head.attributes, member);
    else json.keep(head.descriptionRest, member);
  });
}

function readBody(log: LogParts, body: number): void {
  [log.bodyStart, log.bodyEnd] = [json.startOf(body), json.endOf(body)];
  const { kind } = kindOf(body);
  if (kind === "") return;
  log.body = kind === "kvlistValue" ? "map" : "content";
  if (log.body === "content") pushValue(CONTENT.id, Kind.Bare, body, log.bodyStart, log.bodyEnd);
  else log.unknownInBody = pushChildren(body);
}
