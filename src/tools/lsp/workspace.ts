import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { type Connection, MessageType, ShowMessageNotification } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Findings } from "../editing/problems.js";
import { Runner } from "../editing/runner.js";
import type { CheckRequest } from "./check.js";
import { findConfiguration } from "./configuration.js";
import { diagnosticsOf } from "./diagnostics.js";
import { RuleFile } from "./rule-file.js";
import { editorSettings, readSettings, type RuleSettings } from "./settings.js";

/** Compiling computes constants, which can take any time. A first check also loads packages, and must be let finish. */
const CHECK_LIMITS = { runMilliseconds: 10_000, abandonedMilliseconds: 2000, heapMegabytes: 512 };

interface Check {
  readonly file: RuleFile;
  readonly findings: Promise<Findings>;
  /** Aborted once the text or its settings have changed. */
  readonly outdated: AbortController;
}

/** The open files, each with its latest check. Checks run on a thread of their own, so that no request waits for one. */
export class Workspace {
  /** The folders that the editor has open, as URIs. */
  roots: readonly string[] = [];
  private settings = editorSettings({});
  private readonly checks = new Map<string, Check>();
  private readonly runner = new Runner<CheckRequest>(new URL("worker.js", import.meta.url), CHECK_LIMITS);

  constructor(private readonly connection: Connection) {}

  latest(uri: string): Check | undefined {
    return this.checks.get(uri);
  }

  configure(given: unknown): void {
    this.settings = editorSettings(given);
    for (const { message } of this.settings.mistakes) {
      const shown = { type: MessageType.Warning, message: `loglathe: the setting ${message}` } as const;
      void this.connection.sendNotification(ShowMessageNotification.type, shown);
    }
    this.reconsider();
  }

  /** Looks up the settings of every open file again. */
  reconsider(): void {
    for (const { file } of this.checks.values())
      this.check(new RuleFile(file.document, this.settingsOf(file.document)));
  }

  change(document: TextDocument): void {
    this.check(this.latest(document.uri)?.file ?? new RuleFile(document, this.settingsOf(document)));
  }

  close({ uri }: TextDocument): void {
    this.latest(uri)?.outdated.abort();
    this.checks.delete(uri);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  private check(file: RuleFile): void {
    const { uri, version } = file.document;
    this.latest(uri)?.outdated.abort();
    const outdated = new AbortController();
    const { options, unsetParams } = file.settings;
    const request = { text: file.text, options: { ...options, fileName: pathOf(uri) }, unsetParams };
    const findings = this.runner.run(request, outdated.signal);
    this.checks.set(uri, { file, findings, outdated });
    void findings.then(async (found) => {
      if (outdated.signal.aborted) return;
      await this.connection.sendDiagnostics({ uri, version, diagnostics: diagnosticsOf(file, found) });
    });
  }

  private settingsOf({ uri }: TextDocument): RuleSettings {
    const path = pathOf(uri);
    const found =
      path &&
      findConfiguration(
        path,
        this.roots.flatMap((root) => pathOf(root) ?? []),
      );
    if (!found) return this.settings;
    const settings = readSettings(found.entries, dirname(found.file));
    const mistakes = settings.mistakes.map(({ line, message }) => `\n${found.file}:${line}: ${message}`);
    this.connection.console.info(`${path} has the settings of ${found.file}${mistakes.join("")}`);
    return settings;
  }
}

/** Undefined for a text that is not on this machine's disk, such as one that was never saved. */
function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
