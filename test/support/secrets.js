// Made-up secrets of every kind that `e_redact()` knows, with right check digits.
const DIGITS = "0123456789";
const LOWER = "abcdefghijklmnopqrstuvwxyz";
const UPPER = LOWER.toUpperCase();

const CARDS = [
  ["4", 16],
  ["51", 16],
  ["55", 16],
  ["2221", 16],
  ["34", 15],
  ["37", 15],
  ["6011", 16],
  ["3530", 16],
  ["62", 16],
  ["62", 19],
];
const IBANS = [
  ["DE", 0, 18],
  ["GB", 4, 14],
  ["FR", 0, 23],
  ["NL", 4, 10],
  ["ES", 0, 20],
  ["NO", 0, 11],
];
const KEYS = ["password", "DB_PASSWD", "client_secret", "accessToken", "api_key", "pwd"];

/** A maker for each kind. It gives the `text` to plant, and the `secret` inside that which must not be left. */
export function secretMakers({ below, between, chance, pick }) {
  const some = (alphabet, length) => Array.from({ length }, () => alphabet[below(alphabet.length)]).join("");
  const digits = (length) => some(DIGITS, length);
  const token = (length) => some(DIGITS + LOWER + UPPER, length - 1) + digits(1);
  const two = (lowest, highest) => String(between(lowest, highest)).padStart(2, "0");
  const grouped = (text, separator) => text.replace(/(.{4})(?=.)/g, `$1${separator}`);
  const base64Url = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
  const whole = (secret) => ({ text: secret, secret });
  const within = (before, secret, after = "") => ({ text: before + secret + after, secret });
  return {
    card() {
      const [prefix, length] = pick(CARDS);
      const number = withLuhnDigit(prefix + digits(length - prefix.length - 1));
      return whole(grouped(number, pick(["", "", " ", "-"])));
    },
    email: () =>
      whole(`${some(LOWER, 6)}${pick(["", ".", "_", "+"])}${token(4)}@${pick(["example.com", "mail.example.org"])}`),
    iban() {
      const [country, letters, numbers] = pick(IBANS);
      const account = some(UPPER, letters) + digits(numbers);
      const number = BigInt(`${account}${country}00`.replace(/[A-Z]/g, (letter) => parseInt(letter, 36)));
      return whole(grouped(country + String(98n - (number % 97n)).padStart(2, "0") + account, pick(["", " "])));
    },
    china_id() {
      const body = `${pick(["110105", "310104", "440305"])}${between(1940, 2020)}${two(1, 12)}${two(1, 28)}${digits(3)}`;
      const sum = [...body].reduce((total, digit, index) => total + digit * (2 ** (17 - index) % 11), 0);
      return whole(body + "10X98765432"[sum % 11]);
    },
    phone: () =>
      whole(
        pick([
          `+1 (415) 555-${digits(4)}`,
          `+44 20 7946 ${digits(4)}`,
          `+49151${digits(8)}`,
          `1${between(3, 9)}${digits(9)}`,
        ]),
      ),
    jwt: () => whole(`${base64Url({ alg: "HS256" })}.${base64Url({ sub: token(8) })}.${token(43)}`),
    credential: () =>
      pick([
        within("Bearer ", token(32)),
        within("Basic ", Buffer.from(`${token(6)}:${token(9)}`).toString("base64")),
        within("postgres://app:", token(14), "@db:5432/shop"),
        whole(`AKIA${some(`${UPPER}234567`, 16)}`),
        whole(`LTAI${token(20)}`),
        within("-----BEGIN PRIVATE KEY-----\n", token(64), "\n-----END PRIVATE KEY-----"),
      ]),
    key() {
      const [key, secret] = [pick(KEYS), token(12)];
      return chance(0.5) ? within(`${key}=`, secret) : within(`"${key}": "`, secret, '"');
    },
  };
}

function withLuhnDigit(body) {
  const doubled = [...body]
    .reverse()
    .map((digit, index) => (index % 2 === 0 ? [0, 2, 4, 6, 8, 1, 3, 5, 7, 9][digit] : Number(digit)));
  return body + ((10 - (doubled.reduce((sum, digit) => sum + digit) % 10)) % 10);
}
