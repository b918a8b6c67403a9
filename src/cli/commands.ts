import { Command, Option } from "commander";
import { readManifest } from "../runtime/manifest.js";
import type { CheckFlags } from "./check.js";
import {
  collect,
  dialectOption,
  portNumber,
  positiveInteger,
  withEncodingFlag,
  withInspectionFlags,
  withRuleFlags,
} from "./flags.js";
import type { FunctionsFlags } from "./functions.js";
import type { QueryFlags } from "./query.js";
import type { ReplayFlags } from "./replay.js";
import type { RunFlags } from "./run.js";
import type { TestFlags } from "./test.js";

/** The command line. A command's code is loaded only when it is the one that runs. */
export function createProgram(): Command {
  const { version, description } = readManifest();
  const program = new Command("loglathe").description(description).version(version).exitOverride();
  program.configureHelp({ showGlobalOptions: true }).showHelpAfterError("(add --help for the usage)");

  withInspectionFlags(withRuleFlags(withEncodingFlag(program.command("run"))))
    .description("run rules over NDJSON, and print NDJSON in the same order")
    .usage("[options] <rules> [file...]")
    .argument("[rules]", "the file of rules, or a configuration; with -e it is left out")
    .argument("[file...]", "the input; standard input by default, or as -")
    .option("-e, --eval <rules>", "the rules themselves, in place of their file; may be repeated", collect)
    .option("--text", "read plain lines, each as the field `content`")
    .option("--workers <count>", "processes that run the rules", positiveInteger, 1)
    .option("--no-notes", "do not end with notes on the rules that did nothing")
    .addOption(
      new Option("--diff <old-rules>", "show what differs from the results of these rules").conflicts("workers"),
    )
    .action(async (rules: string | undefined, files: string[], flags: RunFlags) =>
      (await import("./run.js")).run(rules, files, flags),
    );

  withRuleFlags(program.command("check"))
    .description("compile rules, and print every mistake and warning")
    .argument("<path...>", "files of rules, configurations (.yaml, .yml, .json, .hcl), tests, or folders of them")
    .option("--strict", "fail on a warning too")
    .action(async (paths: string[], flags: CheckFlags) => (await import("./check.js")).check(paths, flags));

  withEncodingFlag(program.command("test"))
    .description("run tests of rules, and show which rules no test reached")
    .argument("<path...>", "files of tests, or folders with *.test.yaml")
    .option("--update", "make what the rules give the expected records")
    .addOption(
      new Option("--format <name>", "the form of the report").choices(["text", "tap", "junit"]).default("text"),
    )
    .option("--require-coverage", "fail unless the tests reach every operation")
    .action(async (paths: string[], flags: TestFlags) => (await import("./test.js")).test(paths, flags));

  withInspectionFlags(withRuleFlags(program.command("replay")))
    .description("run recorded batches through rules, and print NDJSON")
    .usage("[options] <rules> <recording>")
    .argument("<rules>", "the file of rules; with --to it may be left out")
    .argument("[recording]", "the folder that a sidecar recorded into, or one file of it")
    .option(
      "--from <cursor>",
      "trim-horizon, latest, at-sequence:N, after-sequence:N or at-timestamp:T",
      "trim-horizon",
    )
    .option("--follow", "wait for further batches, until interrupted")
    .option("--checkpoint <file>", "keep the position there, and resume from it")
    .addOption(new Option("--diff <old-rules>", "show what differs from the results of these rules").conflicts("to"))
    .option("--to <[PROTOCOL=]ADDRESS>", "send the batches to a running sidecar; may be repeated", collect)
    .option("--token-file <file>", "with --to: the listener's token or shared key")
    .option("--tls", "with --to: use TLS, and trust the system's roots")
    .option("--ca-file <file>", "with --to: use TLS, and trust this authority")
    .option("--cert-file <file>", "with --to: a client certificate")
    .option("--key-file <file>", "with --to: its key")
    .action(async (rules: string, recording: string | undefined, flags: ReplayFlags) =>
      (await import("./replay.js")).replay(rules, recording, flags),
    );

  withRuleFlags(withEncodingFlag(program.command("query")))
    .description("search records, and run SQL over those that match")
    .argument("<query>", "such as 'status >= 500 | select host, count(*) as errors group by host'")
    .argument("[file...]", "NDJSON or recordings; standard input by default, or as -")
    .option("--rules <file>", "run these rules first")
    .option("--text", "read plain lines, each as the field `content`")
    .addOption(
      new Option("--format <format>", "how SQL's rows are printed (default: a table on a terminal)").choices([
        "table",
        "ndjson",
      ]),
    )
    .action(async (query: string, files: string[], flags: QueryFlags) =>
      (await import("./query.js")).query(query, files, flags),
    );

  program
    .command("functions")
    .description("list the functions, describe one, or search them")
    .argument("[name]", "a function, or words to look for in names and summaries")
    .option("--grok", "list grok's patterns instead, with the fields that each writes")
    .addOption(dialectOption())
    .action(async (name: string | undefined, flags: FunctionsFlags) =>
      (await import("./functions.js")).functions(name, flags),
    );

  program
    .command("playground")
    .description("serve a local page for writing rules")
    .argument("[link]", "a link that somebody made with Share")
    .option("--port <number>", "the port on 127.0.0.1; 0 is any free one (default: 5284, if it is free)", portNumber)
    .action(async (link: string | undefined, flags: { port?: number }) =>
      (await import("./playground.js")).playground(link, flags),
    );

  program
    .command("lsp")
    .description("the language server for editors, on standard input and output")
    .addOption(new Option("--stdio", "changes nothing; many editors pass it").hideHelp())
    .action(async () => (await import("./lsp.js")).lsp());

  program
    .command("serve")
    .description("run the sidecar")
    .argument("<config>", "the configuration (.yaml, .yml, .json, .hcl)")
    .action(async (file: string) => (await import("./serve.js")).serve(file));

  program
    .command("plugin")
    .description("the Redpanda Connect plugin, which plugin.yaml starts")
    .action(async () => (await import("./plugin.js")).plugin());

  return program;
}
