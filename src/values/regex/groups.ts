import { excerpt } from "../../runtime/errors.js";
import { didYouMean } from "../nearest.js";
import type { Scanner } from "./scanner.js";
import { eitherWidth, type Node, type Width, widthOf } from "./tree.js";

const IDENTIFIER = /^[\p{XID_Start}_]\p{XID_Continue}*$/u;

export function isGroupName(name: string): boolean {
  return IDENTIFIER.test(name);
}

/** The groups that the parser has met so far. */
export class GroupTable {
  count = 0;
  readonly names = new Map<string, number[]>();
  /** Of the groups that are closed. */
  private readonly widths = new Map<number, Width>();

  constructor(private readonly scanner: Scanner) {}

  /** Numbers a group, and then reads its body. */
  define(name: string | undefined, readBody: () => Node): Node {
    const number = ++this.count;
    if (name !== undefined) this.names.set(name, [...(this.names.get(name) ?? []), number]);
    const body = readBody();
    this.widths.set(number, widthOf(body));
    return { kind: "group", number, body };
  }

  readNewName(): string {
    const start = this.scanner.position;
    const name = this.scanner.takeName(">", "group name");
    return isGroupName(name) ? name : this.scanner.fail(`bad character in group name ${excerpt(name)}`, start);
  }

  named(name: string, position: number): readonly number[] {
    return (
      this.names.get(name) ??
      this.scanner.fail(`unknown group name ${excerpt(name)}`, position, didYouMean(name, this.names.keys()))
    );
  }

  checkNumber(number: number, position: number): void {
    if (number < 1 || number > this.count) this.scanner.fail(`invalid group reference ${number}`, position);
  }

  /** How much a back-reference to `groups` can match. */
  widthOf(groups: readonly number[], position: number): Width {
    const widths = groups.flatMap((number) => (this.widths.has(number) ? [this.widths.get(number)!] : []));
    return widths.length > 0
      ? widths.reduce(eitherWidth)
      : this.scanner.fail("cannot refer to an open group", position);
  }
}
