import type { Argument, Checker } from "../../language/checks/behaviour.js";
import { warnOfSwap } from "../../language/checks/argument-order.js";

export function checkNetworkFirst(network: Argument, address: Argument, checker: Checker): void {
  if (network.field === undefined || !address.text?.includes("/")) return;
  warnOfSwap(network, address, "the network comes first, so this asks whether it lies inside the address", checker);
}
