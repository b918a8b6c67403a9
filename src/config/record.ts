import type { RecordOptions } from "../recordings/writer.js";
import { age, path, size } from "./scalars.js";
import { section } from "./setting.js";

const MAX_BYTES = 2 ** 30;
const MAX_AGE_MILLISECONDS = 24 * 3_600_000;
const LEAST_AGE_MILLISECONDS = 1000;

export const record = section(
  { directory: path, max_bytes: size, max_age: age },
  (record): RecordOptions | undefined => {
    const { max_bytes: maxBytes = MAX_BYTES, max_age: maxAgeMilliseconds = MAX_AGE_MILLISECONDS } = record.values;
    if (maxAgeMilliseconds < LEAST_AGE_MILLISECONDS) record.place.of("max_age").report("must be at least 1s");
    const directory = record.required("directory");
    return directory === undefined ? undefined : { directory, maxBytes, maxAgeMilliseconds };
  },
);
