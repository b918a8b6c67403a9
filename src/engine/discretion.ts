// What a program tells of its stores and its data, without the values of its parameters.
import type { StoreSettings } from "../language/stores.js";
import { withoutUrlSecrets, withParameterNames } from "../runtime/concealment.js";
import type { WarningListener } from "../runtime/warnings.js";
import type { ErrorPolicy } from "./options.js";

type Params = ReadonlyMap<string, string>;

const SECRET_NAME = /pass|pwd|secret|token|credential|signature|salt|(?:api|access|private|ak|hash)[_.-]?(?:key|id)/i;

/** Changes the error itself, since its class and its code decide what happens next. */
export function discreetError(error: unknown, params: Params): unknown {
  if (!(error instanceof Error)) return error;
  const message = concealed(error.message, params);
  if (message === error.message) return error;
  return Object.assign(error, { stack: error.stack?.replace(error.message, () => message), message });
}

/** A store's name is a label that dashboards select, so a host or a folder stays in it even if a parameter gave it. */
export function discreetStores(stores: StoreSettings, params: Params): StoreSettings {
  const secrets = new Map([...params].filter(([name]) => SECRET_NAME.test(name)));
  const labels = new Map<string, string>();
  return {
    ...stores,
    report(event) {
      if (!labels.has(event.store)) labels.set(event.store, concealed(event.store, secrets));
      const store = labels.get(event.store)!;
      stores.report(
        "message" in event ? { ...event, store, message: concealed(event.message, params) } : { ...event, store },
      );
    },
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

function concealed(text: string, params: Params): string {
  return withoutUrlSecrets(withParameterNames(text, params));
}
