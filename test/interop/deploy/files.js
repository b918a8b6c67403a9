import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";

export const inHelmFolder = (path) => fileURLToPath(new URL(`../../../deploy/helm/${path}`, import.meta.url));

export const ALERTS_FILE = inHelmFolder("loglathe/files/alerts.yaml");
export const ALERTS = parse(readFileSync(ALERTS_FILE, "utf8")).groups.flatMap(({ rules }) => rules);
export const DASHBOARD = JSON.parse(readFileSync(inHelmFolder("loglathe/files/dashboard.json"), "utf8"));
