import { compile } from "loglathe";

/** The errors and warnings of rules, whether or not they compile. */
export function diagnosticsOf(rules, options) {
  try {
    return compile(rules, options).warnings;
  } catch (error) {
    if (error.diagnostics) return error.diagnostics;
    throw error;
  }
}

export function applyFix(rules, { span, text }) {
  return rules.slice(0, span.start) + text + rules.slice(span.end);
}

/**
 * Each case is rules with one mistake, its code, and then either the rules after its quick fix, which must be free of
 * mistakes, or a pattern for its message and hint. A prefix such as `cls> ` gives the dialect.
 */
export function checkMistakes(t, cases) {
  for (const [written, code, expected] of cases) {
    const [rules, options] = withOptions(written);
    const found = diagnosticsOf(rules, options);
    const [{ fix, message, hint } = {}] = found;
    const outcome =
      expected instanceof RegExp
        ? expected.test(`${message} | ${hint}`) || `${message} | ${hint}`
        : fix && applyFix(rules, fix);
    const left = typeof expected === "string" ? diagnosticsOf(expected, options).map(({ code }) => code) : [];
    t.strictSame(
      [found.map(({ code }) => code), outcome, left],
      [[code], expected instanceof RegExp || expected, []],
      written,
    );
  }
}

export function checkSound(t, cases) {
  for (const written of cases) {
    t.strictSame(
      diagnosticsOf(...withOptions(written)).map(({ rendered }) => rendered),
      [],
      written,
    );
  }
}

function withOptions(written) {
  const [, dialect, rules] = /^(?:(cls|bls|lts)> )?(.*)$/s.exec(written);
  return [rules, { dialect, onError: "drop", params: { salt: "pepper", env: "prod" } }];
}
