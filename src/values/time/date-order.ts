import { RuleError } from "../../runtime/errors.js";

export type Role = "year" | "month" | "day";

/** A number in a date. Its spelling may settle its role: a month's name, a year's four digits. */
export interface Part {
  readonly value: number;
  readonly role?: Role;
  readonly hasCentury?: boolean;
}

/** Takes the first order that what is known allows. As in dateutil, a month comes before its day unless `isDayFirst`. */
export function assignRoles(parts: readonly Part[], isDayFirst: boolean): Partial<Record<Role, Part>> {
  if (parts.length > 3) throw new RuleError("it has more numbers than a date has");
  const hasNamedMonth = parts.some(({ role }) => role === "month");
  const order = (isDayFirst && !hasNamedMonth ? DAY_FIRST_ORDERS : ORDERS).find((roles) => {
    if (!fitsOrder(parts, roles)) return false;
    // 2019-13-01 is a mistake, not a day in January: only a month's name can follow a year and a day.
    if (parts.length === 3 && roles[2] === "month" && !hasNamedMonth && !(isDayFirst && roles[0] === "year"))
      return false;
    const year = parts[roles.indexOf("year")];
    const looksLikeDay = year !== undefined && year.role === undefined && year.value <= 31;
    return !looksLikeDay || (parts.length === 3 && (roles[2] === "year" || roles[2] === "month"));
  });
  if (!order) throw new RuleError("its numbers make no date");
  return Object.fromEntries(order.map((role, index) => [role, parts[index]]));
}

/** Whether the numbers make different dates in the orders that people write. A month's name leaves no doubt. */
export function isOrderAmbiguous(parts: readonly Part[]): boolean {
  if (parts.some(({ role }) => role === "month")) return false;
  const dates = WRITTEN_ORDERS.filter((roles) => fitsOrder(parts, roles))
    .map((roles) => ROLES.map((role) => parts[roles.indexOf(role)]?.value))
    .filter(([, month, day]) => month !== 0 && day !== 0);
  return new Set(dates.map(String)).size > 1;
}

function fitsOrder(parts: readonly Part[], roles: readonly Role[]): boolean {
  const fits = ({ value, role: known }: Part, role: Role) => {
    if (known) return role === known;
    return role === "year" || value <= (role === "month" ? 12 : 31);
  };
  return roles.length === parts.length && parts.every((part, index) => fits(part, roles[index]!));
}

const ROLES: readonly Role[] = ["year", "month", "day"];

const WRITTEN_ORDERS: typeof ORDERS = [
  ["month", "day"],
  ["day", "month"],
  ["month", "day", "year"],
  ["day", "month", "year"],
  ["year", "month", "day"],
];

const ORDERS: readonly (readonly Role[])[] = [
  [],
  ["day"],
  ["month"],
  ["year"],
  ["month", "day"],
  ["day", "month"],
  ["year", "month"],
  ["month", "year"],
  ["month", "day", "year"],
  ["day", "month", "year"],
  ["year", "month", "day"],
  ["year", "day", "month"],
  ["month", "year", "day"],
  ["day", "year", "month"],
];

const DAY_FIRST_ORDERS: typeof ORDERS = [
  ["day", "month"],
  ["day", "month", "year"],
  ["year", "day", "month"],
  ...ORDERS,
];
