import { either, message, optional, type PatternTable, raw } from "../grok-notation.js";

const VOLUME = message`"<volume:BACULA_VOLUME>"`;
const DEVICE = message`device "<device:BACULA_DEVICE>" (<BACULA_DEVICEPATH>)`;
const AT_TIME = message`at <MONTHDAY>-<MONTH>-<YEAR> <HOUR>:<MINUTE>`;
const INDENT = raw`\s+`;

/** The texts of Bacula's messages, in the order in which a line tries them. */
function messages(): PatternTable {
  const fileError = (what: string) => message`${INDENT}${what} <DATA>: ERR=<berror:GREEDYDATA>`;
  const forClient = message`<INT> Job${"s?"} for client <client:BACULA_HOST> from catalog.`;
  const daemon = either(message`Client: <client:BACULA_HOST>`, "Storage daemon");
  const connect = message`connect to ${daemon} on <HOSTNAME>:<POSINT>. ERR=<berror:GREEDYDATA>`;
  return {
    MAX_CAPACITY: message`User defined maximum volume capacity <BACULA_CAPACITY> exceeded on ${DEVICE}`,
    END_VOLUME: message`End of medium on Volume ${VOLUME} Bytes=<BACULA_CAPACITY> Blocks=<BACULA_CAPACITY> ${AT_TIME}.`,
    NEW_VOLUME: message`Created new Volume ${VOLUME} in catalog.`,
    NEW_LABEL: message`Labeled new Volume ${VOLUME} on ${DEVICE}.`,
    WROTE_LABEL: message`Wrote label to prelabeled Volume ${VOLUME} on device "<BACULA_DEVICE>" (<BACULA_DEVICEPATH>)`,
    NEW_MOUNT: message`New volume ${VOLUME} mounted on ${DEVICE} ${AT_TIME}.`,
    NOOPEN: fileError("Cannot open"),
    NOOPENDIR: fileError("Could not open directory"),
    NOSTAT: fileError("Could not stat"),
    NOJOBS: message`There are no more Jobs associated with Volume ${VOLUME}. Marking it purged.`,
    ALL_RECORDS_PRUNED: message`All records pruned from Volume ${VOLUME}; marking it "Purged"`,
    BEGIN_PRUNE_JOBS: message`Begin pruning Jobs older than <INT> month <INT> days .`,
    BEGIN_PRUNE_FILES: message`Begin pruning Files.`,
    PRUNED_JOBS: message`Pruned ${forClient}`,
    PRUNED_FILES: message`Pruned Files from ${forClient}`,
    ENDPRUNE: message`End auto prune.`,
    STARTJOB: message`Start Backup JobId <INT>, Job=<job:BACULA_JOB>`,
    STARTRESTORE: message`Start Restore Job <job:BACULA_JOB>`,
    USEDEVICE: message`Using Device "<device:BACULA_DEVICE>"`,
    DIFF_FS: message`${INDENT}<UNIXPATH> is a different filesystem. Will not descend from <UNIXPATH> into it.`,
    JOBEND: message`Job write elapsed time = <elapsed>, Transfer rate = <NUMBER> ${"[KMG]?"} Bytes/second`,
    NOPRUNE_JOBS: message`No Jobs found to prune.`,
    NOPRUNE_FILES: message`No Files found to prune.`,
    VOLUME_PREVWRITTEN: message`Volume ${VOLUME} previously written, moving to end of data.`,
    READYAPPEND: message`Ready to append to end of Volume ${VOLUME} size=<INT>`,
    CANCELLING: message`Cancelling duplicate JobId=<INT>.`,
    MARKCANCEL: message`JobId <INT>, Job <job:BACULA_JOB> marked to be canceled.`,
    CLIENT_RBJ: message`shell command: run ClientRunBeforeJob "<runjob:GREEDYDATA>"`,
    VSS: message`${optional`Generate `}VSS ${optional`Writer`}`,
    MAXSTART: message`Fatal error: Job canceled because max start delay time exceeded.`,
    DUPLICATE: message`Fatal error: JobId <duplicate:INT> already running. Duplicate job not allowed.`,
    NOJOBSTAT: message`Fatal error: No Job status returned from FD.`,
    FATAL_CONN: message`Fatal error: bsock.c:<POSINT> Unable to ${connect}`,
    NO_CONNECT: message`Warning: bsock.c:<POSINT> Could not ${connect}`,
    NO_AUTH: message`Fatal error: Unable to authenticate with File daemon at <HOSTNAME>. Possible causes:`,
    NOSUIT: message`No prior or suitable Full backup found in catalog. Doing FULL backup.`,
    JOB: message`${optional`Error: `}Bacula <BACULA_HOST> <BACULA_VERSION> (<BACULA_VERSION>):`,
    NOPRIOR: message`No prior Full backup Job record found.`,
  };
}

export function bacula(): PatternTable {
  const named = Object.entries(messages()).map(([name, pattern]) => [`BACULA_LOG_${name}`, pattern] as const);
  const anyMessage = either(...named.map(([name]) => `%{${name}}`));
  return {
    BACULA_TIMESTAMP: message`<MONTHDAY>-<MONTH> <HOUR>:<MINUTE>`,
    BACULA_HOST: "[-0-9a-zA-Z]+",
    ...Object.fromEntries(["VOLUME", "DEVICE", "VERSION", "JOB"].map((name) => [`BACULA_${name}`, "%{USER}"])),
    BACULA_DEVICEPATH: "%{UNIXPATH}",
    BACULA_CAPACITY: "%{INT}(?:,[0-9]{3,})*",
    ...Object.fromEntries(named),
    BACULA_LOGLINE: message`<bts:BACULA_TIMESTAMP> <hostname:BACULA_HOST> JobId <jobid:INT>: ${anyMessage}`,
  };
}
