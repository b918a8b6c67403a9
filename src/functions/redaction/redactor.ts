import { kernel } from "../../kernel/kernel.js";
import { Row, Secret } from "../../kernel/layout.js";
import { Container } from "../../record/container.js";
import { EnvelopeRewriter } from "../../record/envelope-rewriter.js";
import type { QuickScan } from "../../record/envelope.js";
import { type FieldList, keyOfRow } from "../../record/field-list.js";
import { keyOf } from "../../record/key.js";
import type { PathState } from "../../record/path-pattern.js";
import type { LogRecord } from "../../record/record.js";
import { outsideBounds, withoutCutValues, withoutValues } from "../../runtime/concealment.js";
import { Span } from "../../values/span.js";
import type { Detector } from "./detector.js";
import { ValueRedactor } from "./values.js";

/** Replaces the secrets in all that leaves with a record, or in the part of it that `paths` match. */
export class Redactor {
  private readonly values: ValueRedactor;
  private readonly envelope: EnvelopeRewriter;

  constructor(
    private readonly detector: Detector,
    private readonly paths: PathState | undefined,
  ) {
    const { wanted } = detector;
    this.values = new ValueRedactor(detector);
    this.envelope = new EnvelopeRewriter(
      (values, prefix) => {
        // Records share protocol data, and what was made of it.
        if (detector.hashes) detector.subject = values.workspace;
        return this.inList(values, prefix);
      },
      // Keys of one's own can match a name such as `__event_name__`, which is not among the bytes.
      wanted & Secret.AnyKey ? undefined : scanFor(wanted),
    );
  }

  redact(record: LogRecord): void {
    if (this.detector.hashes) this.detector.subject = record.arrival;
    if (this.inList(record.fields, "")) record.isChanged = true;
    this.envelope.run(record);
  }

  /**
   * For a record that has failed. Its message can quote a password without its key, or a part of a card's number,
   * which no detector would know. So where the record had any secret, the message keeps no value at all.
   */
  guard(record: LogRecord): void {
    this.redact(record);
    const error = record.error!;
    const hadSecret = record.isChanged || record.envelopeChanges !== undefined;
    const message = (hadSecret ? withoutValues : withoutCutValues)(error.message, this.detector.mask);
    const search = (part: string) => this.values.inLooseText(record.workspace, Span.of(part))?.text() ?? part;
    record.error = { ...error, message: outsideBounds(message, search) };
  }

  /** Rules know the values as `prefix` and their names. */
  private inList(values: FieldList, prefix: string): boolean {
    const { paths } = this;
    if (!paths) return this.values.inFields(values);
    return this.values.inMatches(Container.of(values), (row, index) => {
      if (prefix === "") return paths.at(row, index);
      const { id } = keyOf(prefix + keyOfRow(row).name);
      const named = values.workspace.newRow();
      kernel.words[named + Row.Name] = id;
      return paths.at(named, index);
    });
  }
}

function scanFor(wanted: Secret): QuickScan {
  return (start, end, source) =>
    source
      ? source.mayHaveSecrets?.(start, end, wanted) !== false
      : kernel.call.mayHaveSecrets(start, end, wanted) !== 0;
}
