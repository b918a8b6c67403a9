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
  const fits = ({ value, role: known }: Part, role: Role) => {
    if (known) return role === known;
    if (role === "month") return !hasNamedMonth && value <= 12;
    return role === "year" || value <= 31;
  };
  const order = (isDayFirst && !hasNamedMonth ? DAY_FIRST_ORDERS : ORDERS).find((roles) => {
    if (roles.length !== parts.length || !parts.every((part, index) => fits(part, roles[index]!))) return false;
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
