// What a program tells of its stores and its data, without the values of its parameters.
import type { StoreSettings } from "../language/stores.js";
import { withParameterNames } from "../runtime/concealment.js";
import type { WarningListener } from "../runtime/warnings.js";
import type { ErrorPolicy } from "./options.js";

type Params = ReadonlyMap<string, string>;

/** Changes the error itself, since its class and its code decide what happens next. */
export function discreetError(error: unknown, params: Params): unknown {
  if (!(error instanceof Error)) return error;
  const message = withParameterNames(error.message, params);
  if (message === error.message) return error;
  return Object.assign(error, { stack: error.stack?.replace(error.message, () => message), message });
}

export function discreetStores(stores: StoreSettings, params: Params): StoreSettings {
  return {
    ...stores,
    report: (event) =>
      stores.report("message" in event ? { ...event, message: withParameterNames(event.message, params) } : event),
  };
}

/** A warning's example quotes a record, which `drop` keeps in, or a table, which a parameter may hold. */
export function discreetWarnings(listener: WarningListener, params: Params, onError?: ErrorPolicy): WarningListener {
  const quotesParameter = (example: string) =>
    Array.from(example.matchAll(/"([^"…]+)…?"/g)).some(([, text]) =>
      [...params.values()].some((value) => value.includes(text!)),
    );
  return ({ message, example }) =>
    listener(
      example === undefined || onError === "drop" || quotesParameter(example) ? { message } : { message, example },
    );
}
