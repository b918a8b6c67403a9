import { existsSync } from "node:fs";
import { join } from "node:path";
import { type ExtensionContext, languages, window, workspace } from "vscode";
import { type Executable, LanguageClient } from "vscode-languageclient/node";

const IS_WINDOWS = process.platform === "win32";

let client: LanguageClient | undefined;
/** Starts and stops take turns. */
let pending = Promise.resolve();

export function activate({ subscriptions }: ExtensionContext): void {
  const outputChannel = window.createOutputChannel("loglathe", { log: true });
  const restart = () => {
    pending = pending.then(async () => {
      await stop();
      if (!workspace.isTrusted) return;
      const options = { documentSelector: ["loglathe"], synchronize: { configurationSection: "loglathe" } };
      client = new LanguageClient("loglathe", "loglathe", server(), { ...options, outputChannel });
      await client.start().catch(explainFailure);
    });
  };
  subscriptions.push(
    outputChannel,
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("loglathe.path")) restart();
      if (change.affectsConfiguration("loglathe.dialect")) setCommentMark();
    }),
  );
  setCommentMark();
  restart();
}

export function deactivate(): Promise<void> {
  return pending.then(stop);
}

async function stop(): Promise<void> {
  if (client?.isRunning()) await client.stop().catch(() => undefined);
}

/** The workspace's own loglathe comes before the one on the PATH, since it is the version that will run the rules. */
function server(): Executable {
  const installed = workspace.workspaceFolders
    ?.map(({ uri }) => join(uri.fsPath, "node_modules", ".bin", IS_WINDOWS ? "loglathe.cmd" : "loglathe"))
    .find((path) => existsSync(path));
  const command = workspace.getConfiguration("loglathe").get<string>("path") || (installed ?? "loglathe");
  // On Windows npm's commands are batch files, which only a shell starts.
  return { command: IS_WINDOWS ? `"${command}"` : command, args: ["lsp"], options: { shell: IS_WINDOWS } };
}

function explainFailure(): void {
  void window.showErrorMessage("`loglathe lsp` did not start. Install loglathe, or give its place in loglathe.path.");
}

/** For Toggle Line Comment: `#` starts no comment in CLS. */
function setCommentMark(): void {
  const isCls = workspace.getConfiguration("loglathe").get("dialect") === "cls";
  languages.setLanguageConfiguration("loglathe", { comments: { lineComment: isCls ? "//" : "#" } });
}
