import { serveLanguage } from "../tools/lsp/server.js";

export function lsp(): void {
  serveLanguage(process.stdin, process.stdout);
}
