import { alias } from "../../language/alias.js";
import type { Family } from "../../language/declaration.js";
import { unlessEmpty } from "../../language/parameter.js";
import { anything, flag, text } from "../../language/types.js";
import { v } from "../cls/fields.js";
import { tIf, tSwitch } from "../cls/flow.js";
import { eDropFields, eRename } from "../fields/reshape.js";
import { eCompose, eDrop, eIfElse, eKeep } from "../flow/control.js";
import { eDictMap } from "../mapping/dict-map.js";
import { opIf } from "../operator/logic.js";
import { regexMatch, regexReplace, regexSelect } from "../regex/expressions.js";
import { strUuid } from "../string/build.js";
import { strReplace } from "../string/edit.js";

const NAMES_ARE_PLAIN = "A name is never a regular expression. A dotted one reaches into nested objects.";

export const fields: Family = {
  name: "Fields",
  functions: [
    v,
    alias(eDropFields, {
      details: NAMES_ARE_PLAIN,
      params: { keys: "keys" },
      fixed: { regex: false },
      examples: [{ code: 'e_drop_fields("a.b")', record: { "a.b": 1, a_b: 2 }, gives: { a_b: 2 } }],
    }),
    alias(eRename, {
      details: NAMES_ARE_PLAIN,
      params: { renames: "renames" },
      fixed: { regex: false },
      examples: [{ code: 'e_rename("@raw", "line")', record: { "@raw": "up" }, gives: { line: "up" } }],
    }),
  ],
};

export const flow: Family = {
  name: "Flow",
  functions: [
    alias(tIf, {
      name: "e_if",
      examples: [
        { code: 'e_if(v("code") == "0", e_set("ok", true))', record: { code: 0 }, gives: { code: 0, ok: "true" } },
      ],
    }),
    alias(eIfElse, {
      params: { condition: "condition", op1: "when_true", op2: { is: "when_false", default: undefined } },
      examples: [
        { code: 'e_if_else(v("user"), e_set("kind", "member"), e_set("kind", "guest"))', gives: { kind: "guest" } },
      ],
    }),
    alias(tSwitch, {
      name: "e_switch",
      examples: [{ code: 'e_switch(v("sql"), e_set("kind", "db"))', record: { ping: 1 }, gives: [] }],
    }),
    alias(eCompose, {
      name: "compose",
      summary: "Another name for `e_compose`.",
      examples: [{ code: 'compose(e_set("a", 1), e_rename("a", "b"))', gives: { b: "1" } }],
    }),
    alias(eDrop, {
      summary: "Drops the record where the condition is true.",
      params: { condition: { is: "condition", as: flag } },
      examples: [{ code: 'e_drop(v("level") == "debug")', record: { level: "debug" }, gives: [] }],
    }),
    alias(eKeep, {
      summary: "Drops the record where the condition is false.",
      params: { condition: { is: "condition", as: flag } },
      examples: [{ code: 'e_keep(v("order"))', record: { order: 1 }, gives: { order: 1 } }],
    }),
  ],
};

export const mapping: Family = {
  name: "Mapping and tables",
  functions: [
    alias(eDictMap, {
      details: 'As in SLS, but `missing=""` writes nothing. `case_insensitive` may be spelt `caseInsensitive`.',
      params: {
        data: "data",
        field: "field",
        output_field: "output_field",
        case_insensitive: { is: "case_insensitive", otherName: "caseInsensitive" },
        missing: { is: "missing", as: unlessEmpty(anything) },
        mode: "mode",
      },
      examples: [
        {
          code: 'e_dict_map({"put": "write"}, "method", "access", caseInsensitive=false)',
          record: { method: "PUT" },
          gives: { method: "PUT" },
        },
      ],
    }),
  ],
};

const subject = { value: "value", regex: "pattern" } as const;

export const regularExpressions: Family = {
  name: "Regular expressions",
  functions: [
    alias(regexMatch, {
      params: { ...subject, full: "full" },
      examples: [{ code: String.raw`regex_match("build 77", regex="\d+")`, gives: "true" }],
    }),
    alias(regexSelect, {
      details: regexSelect.details,
      params: { ...subject, mi: { is: "mi", default: 0 }, gi: { is: "gi", default: 0 } },
      examples: [{ code: String.raw`regex_select("dns 4, tls 31", regex="\d+", mi=1)`, gives: "31" }],
    }),
    alias(regexReplace, {
      details: regexReplace.details,
      params: { ...subject, replace: "replace", count: "count" },
      examples: [{ code: String.raw`regex_replace("pin 1234", regex="\d", replace="*")`, gives: "pin ****" }],
    }),
  ],
};

export const operators: Family = {
  name: "Operators",
  functions: [
    alias(opIf, {
      params: { condition: "condition", expression1: "when_true", expression2: "when_false" },
      examples: [{ code: 'op_if(v("user"), "member", "guest")', gives: "guest" }],
    }),
  ],
};

export const strings: Family = {
  name: "Strings",
  functions: [
    alias(strReplace, {
      params: { value: "value", old: "old", new: { is: "new", as: text }, count: { is: "count", default: 100_000 } },
      examples: [{ code: 'str_replace("a.b.c", ".", "_")', gives: "a_b_c" }],
    }),
    alias(strUuid, { params: {}, examples: [{ code: "str_uuid()", gives: /^[\da-f-]{36}$/ }] }),
  ],
};
