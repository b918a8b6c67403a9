// What another process costs. Node has no call for that, so it is read from Linux's /proc.
import { readdirSync, readFileSync } from "node:fs";

// USER_HZ, which Linux fixes at 100 whatever its real clock rate.
const TICKS_PER_SECOND = 100;

// A position in /proc/PID/stat, counted from after the program's name, which may hold spaces.
const ENDED_CHILDREN_TICKS = 13;

function userAndSystemSeconds(pid, position) {
  const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return (Number(fields[position]) + Number(fields[position + 1])) / TICKS_PER_SECOND;
}

/** Empty for a process that has ended meanwhile. */
function readOfProcess(path) {
  try {
    return path.endsWith("/") ? readdirSync(`/proc/${path}`) : readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

/** A process and all that run under it. */
export function familyOf(pid) {
  const children = readOfProcess(`${pid}/task/${pid}/children`).split(" ").filter(Boolean);
  return [pid, ...children.map(Number).flatMap(familyOf)];
}

/** The CPU time of the threads of one running process, so far. */
export function ownCpuSeconds(pid) {
  const nanosecondsOf = (thread) => Number(readOfProcess(`${pid}/task/${thread}/schedstat`).split(" ")[0]);
  return [...readOfProcess(`${pid}/task/`)].reduce((sum, thread) => sum + nanosecondsOf(thread) / 1e9, 0);
}

/** The CPU time of a running process and of all its children, ended or not, so far. */
export function cpuSeconds(pid) {
  return familyOf(pid).reduce(
    (sum, member) => sum + ownCpuSeconds(member),
    userAndSystemSeconds(pid, ENDED_CHILDREN_TICKS),
  );
}

/** The CPU time of all the children of this process that have ended. */
export function endedChildrenCpuSeconds() {
  return userAndSystemSeconds(process.pid, ENDED_CHILDREN_TICKS);
}

/**
 * The proportional set size of a process and its children, as it is where no other process shares their files: the
 * pages of Node itself count once, and in full. `peak` adds up the highest that each has been. Both are 0 at its end.
 */
export function memoryMebibytes(pid) {
  const members = familyOf(pid).map((member) => {
    const status = readOfProcess(`${member}/status`);
    const read = (name) => Number(new RegExp(`^${name}:\\s+(\\d+)`, "m").exec(status)?.[1] ?? 0) / 1024;
    return { files: read("RssFile"), current: read("VmRSS"), peak: read("VmHWM") };
  });
  const files = Math.max(...members.map((member) => member.files));
  const total = (key) => members.reduce((sum, member) => sum + member[key] - member.files, files);
  return { current: total("current"), peak: total("peak") };
}
