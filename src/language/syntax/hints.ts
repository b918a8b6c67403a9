/** The Python that the language leaves out, and what to write in its place. */

export const OPERATOR_HINTS = new Map([
  ["+", "use op_add, or op_sum for numbers"],
  ["-", "use op_sub, or op_neg to negate"],
  ["*", "use op_mul"],
  ["/", "use op_div_true"],
  ["//", "use op_div_floor"],
  ["%", "use op_mod, or str_format for text"],
  ["**", "use op_pow"],
  ["&", "use and"],
  ["&&", "use and"],
  ["|", "use or"],
  ["||", "use or"],
  ["^", "use op_pow for a power"],
  ["<<", "use op_mul"],
  [">>", "use op_div_floor"],
  ["in", "use op_in(container, element)"],
  ["not", "use op_not_in(container, element)"],
  ["is", "use == or !="],
]);

const ONLY_CALLS = "a rule is a list of calls, such as e_set(…)";

export const KEYWORD_HINTS = new Map([
  ...["if", "elif", "else"].map((word) => [word, "use e_if or e_switch for steps, op_if for values"] as const),
  ...["for", "while"].map((word) => [word, "e_split makes a record of each element"] as const),
  ..."import from def class lambda return yield try except finally raise with del global pass assert break continue"
    .split(" ")
    .map((word) => [word, ONLY_CALLS] as const),
]);

const CURLY_QUOTE = "this is a curly quote, as web pages and word processors print them: type \" or ' in its place";

export const CHARACTER_HINTS = new Map([
  ...[..."“”‘’„«»"].map((quote) => [quote, CURLY_QUOTE] as const),
  ...[..."（），：＝［］｛｝＂＇"].map(
    (wide) => [wide, `this is a full-width character: type ${wide.normalize("NFKC")}`] as const,
  ),
  ["$", 'a parameter stands inside a string: "${name}"'],
  ["!", "use not"],
  ["//", "in this dialect a comment starts with #"],
  ["=", "there are no variables: write a field with e_set, and compare with =="],
]);
