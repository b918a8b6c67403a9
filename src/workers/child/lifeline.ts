// A thread that ends its worker process when the parent has ended, however that happened: standard input closes then.
// The worker's own thread could be in a loop that never lets it notice.
import { Socket } from "node:net";

const end = () => process.kill(process.pid, "SIGKILL");

new Socket({ fd: 0, writable: false }).on("error", end).on("close", end).resume();
