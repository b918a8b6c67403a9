import { messageOf, RuleError } from "../../runtime/errors.js";
import { StoreError } from "../store.js";

/** The account, the table or the rule is wrong, whichever row is asked for. */
const REFUSALS = ["OTSAuthFailed", "OTSNoPermissionAccess", "OTSObjectNotExist", "OTSParameterInvalid", "OTSInvalidPK"];
/** Said of a single row, these will be said of it again. */
const ROW_REFUSALS = ["OTSParameterInvalid", "OTSOutOfRowSizeLimit", "OTSOutOfColumnCountLimit"];

/** The SDK makes its message of the answer's raw bytes. Only the service's code is taken from them. */
export function serviceCode(error: unknown): string | undefined {
  return /OTS[A-Za-z]+/.exec(messageOf(error))?.[0];
}

/** Whether the service is up, and asks for the request again later. */
export function isPassing(code: string | undefined): code is string {
  return code !== undefined && !REFUSALS.includes(code);
}

export function rowRefusal(code: string): RuleError | undefined {
  return ROW_REFUSALS.includes(code) ? new RuleError(`the service answered ${code} for this row`) : undefined;
}

export function explain(error: unknown): Error {
  const code = serviceCode(error);
  if (code) return new (isPassing(code) ? Error : StoreError)(`the service answered ${code}`);
  const status = (error as { code?: unknown } | null)?.code;
  if (typeof status === "number") return new Error(`the service answered HTTP ${status}`);
  return error instanceof Error ? error : new Error(messageOf(error));
}
