import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { createMessageConnection } from "vscode-languageserver/node";
import { MAIN } from "./cli.js";

/** Starts `loglathe lsp` for the length of the test `t`, and speaks to it as an editor does. */
export async function startLanguageServer(t, initialize = {}, env = process.env) {
  const child = spawn(process.execPath, [MAIN, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"], env });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const events = new EventEmitter();
  const messages = [];
  connection.onNotification("textDocument/publishDiagnostics", (published) => events.emit(published.uri, published));
  connection.onNotification("window/showMessage", ({ message }) => messages.push(message));
  connection.listen();
  t.teardown(() => (connection.dispose(), child.kill()));
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {}, ...initialize });
  await connection.sendNotification("initialized", {});

  let untitled = 0;
  const open = async (text, uri = `untitled:${++untitled}`) => {
    const file = new OpenFile(connection, events, uri);
    await file.after("textDocument/didOpen", { textDocument: { uri, languageId: "loglathe", version: 0, text } });
    return file;
  };
  return { child, connection, messages, open };
}

class OpenFile {
  version = 0;
  diagnostics = [];

  constructor(connection, events, uri) {
    Object.assign(this, { connection, events, uri });
  }

  get codes() {
    return this.diagnostics.map(({ code }) => code);
  }

  /** Sends a notification, and waits for the diagnostics of the newest text. */
  async after(method, params = { textDocument: { uri: this.uri } }) {
    void this.connection.sendNotification(method, params);
    for (;;) {
      const [{ version = this.version, diagnostics }] = await once(this.events, this.uri);
      if (version === this.version) return (this.diagnostics = diagnostics);
    }
  }

  /** Without a range, `newText` is the whole text. */
  edit({ range, newText: text }) {
    const textDocument = { uri: this.uri, version: ++this.version };
    return this.after("textDocument/didChange", { textDocument, contentChanges: [{ range, text }] });
  }

  ask(what, params) {
    return this.connection.sendRequest(`textDocument/${what}`, { textDocument: { uri: this.uri }, ...params });
  }
}

export function rangeAt(line, from, to = from) {
  return { start: { line, character: from }, end: { line, character: to } };
}
