import type { Refusal } from "../transport.js";

/** gRPC's status codes. grpc-js has them too, but takes a tenth of a second and megabytes to load. */
export enum Status {
  OK,
  CANCELLED,
  UNKNOWN,
  INVALID_ARGUMENT,
  DEADLINE_EXCEEDED,
  NOT_FOUND,
  ALREADY_EXISTS,
  PERMISSION_DENIED,
  RESOURCE_EXHAUSTED,
  FAILED_PRECONDITION,
  ABORTED,
  OUT_OF_RANGE,
  UNIMPLEMENTED,
  INTERNAL,
  UNAVAILABLE,
  DATA_LOSS,
  UNAUTHENTICATED,
}

export interface CallStatus {
  readonly code: Status;
  readonly details: string;
  readonly retryAfterMilliseconds?: number;
}

/** Every shipper retries UNAVAILABLE, and none retries INVALID_ARGUMENT. They disagree on nearly all other codes. */
export function statusOf({ kind, reason, retryAfterMilliseconds }: Refusal): CallStatus {
  return {
    code: kind === "later" ? Status.UNAVAILABLE : Status.INVALID_ARGUMENT,
    details: reason.slice(0, 1000).toWellFormed(),
    retryAfterMilliseconds,
  };
}
