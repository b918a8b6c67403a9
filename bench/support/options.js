import { parseArgs } from "node:util";

const USAGE_ERROR = 2;

function refuse(message) {
  console.error(message);
  process.exit(USAGE_ERROR);
}

function parseCount(name, text) {
  if (!/^[1-9]\d*$/.test(text)) refuse(`--${name} takes a positive whole number, not "${text}"`);
  return Number(text);
}

/** Reads `[NAME...] [--records N] [--runs N] [--seconds N] [--only NAME,NAME]`. Each name must be one of `knownNames`. */
export function readOptions(knownNames, { seconds = 20 } = {}) {
  const options = {
    records: { type: "string", default: "300000" },
    runs: { type: "string", default: "5" },
    seconds: { type: "string", default: String(seconds) },
    release: { type: "string" },
    match: { type: "string", default: "" },
    only: { type: "string", multiple: true, default: [] },
  };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const only = [...positionals, ...values.only].flatMap((names) => names.split(","));
    const unknown = only.find((name) => !knownNames.includes(name));
    if (unknown !== undefined) refuse(`"${unknown}" is none of: ${knownNames.join(", ")}`);
    return {
      records: parseCount("records", values.records),
      runs: parseCount("runs", values.runs),
      seconds: parseCount("seconds", values.seconds),
      release: values.release,
      match: new RegExp(values.match),
      only,
    };
  } catch (error) {
    refuse(
      `${error.message}\nThe options are --records N, --runs N, --seconds N, --release DIR, --match REGEX and --only NAME,NAME`,
    );
  }
}

/** Those of `names` that `only` holds, or all of them when it holds none. */
export function select(names, only) {
  const chosen = names.filter((name) => only.includes(name));
  return chosen.length > 0 ? chosen : names;
}
