import { cached } from "../../runtime/cache.js";
import { Parser } from "./parser.js";
import type { Query } from "./steps.js";

export type { Query };

/**
 * Compiles a JMESPath expression (https://jmespath.org/specification.html). The libraries work on JavaScript's values,
 * which round large integers, lose `1.0` and reorder keys of digits.
 */
export const compileJmespath = cached((source): Query => new Parser(source).whole());
