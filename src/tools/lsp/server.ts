import {
  type ClientCapabilities,
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  PositionEncodingKind,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { type Position, TextDocument } from "vscode-languageserver-textdocument";
import { complete } from "./completion.js";
import { codeActions } from "./diagnostics.js";
import { hover } from "./hover.js";
import type { RuleFile } from "./rule-file.js";
import { signatureHelp } from "./signature-help.js";
import { Workspace } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: PositionEncodingKind.UTF16,
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['"', "'"] },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: ["=", ")"] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

const CONFIGURATIONS = { watchers: [{ globPattern: "**/*.{yaml,yml,json,hcl}" }] };

/** Speaks the Language Server Protocol. The process ends when the editor says so, or closes `input`. */
export function serveLanguage(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const workspace = new Workspace(connection);
  let client: ClientCapabilities = {};

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
    client = capabilities;
    workspace.roots = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    workspace.configure(initializationOptions);
    return { capabilities: CAPABILITIES, serverInfo: { name: "loglathe" } };
  });
  connection.onInitialized(() => {
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    // Without the watch, a changed configuration still counts once the rules are saved.
    connection.client.register(DidChangeWatchedFilesNotification.type, CONFIGURATIONS).catch(() => undefined);
  });
  connection.onDidChangeConfiguration(({ settings }) => {
    // An editor that has no settings for a server still sends this, which must not undo its initialization options.
    if (Object.keys((settings ?? {}) as object).length > 0) workspace.configure(settings);
  });
  connection.onDidChangeWatchedFiles(() => workspace.reconsider());

  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => workspace.change(document));
  documents.onDidSave(() => workspace.reconsider());
  documents.onDidClose(({ document }) => workspace.close(document));

  const atPosition =
    <T>(answer: (file: RuleFile, position: Position) => T) =>
    ({ textDocument, position }: TextDocumentPositionParams) => {
      const file = workspace.latest(textDocument.uri)?.file;
      return file ? answer(file, position) : null;
    };
  connection.onCompletion(atPosition(complete));
  connection.onHover(atPosition(hover));
  connection.onSignatureHelp(atPosition(signatureHelp));
  connection.onCodeAction(async ({ textDocument, range }) => {
    const check = workspace.latest(textDocument.uri);
    if (!check) return [];
    const findings = await check.findings;
    return check.outdated.signal.aborted ? [] : codeActions(check.file, findings, range);
  });

  documents.listen(connection);
  connection.listen();
}
