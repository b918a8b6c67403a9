import { isIP } from "node:net";
import { messageOf, RuleError } from "../../runtime/errors.js";
import { checkValueSize } from "../../runtime/limits.js";
import type { Charset } from "../../values/charset.js";
import type { Fetch, KeyedStore } from "../keyed-store.js";
import type { RetryBudget } from "../retry.js";
import type { RedisKey } from "./command.js";
import type { RedisServer } from "./connection.js";
import { RedisNodes } from "./nodes.js";

/** Its answer is null where the key has no string. */
export class RedisStore implements KeyedStore<string | null> {
  readonly name: string;
  readonly secrets: readonly (string | null)[];
  readonly retryBudget: RetryBudget;
  private readonly nodes: RedisNodes;

  constructor(
    server: RedisServer,
    private readonly charset: Charset,
    retries: number,
  ) {
    const { host, port, db, username, password } = server;
    this.name = `redis://${isIP(host) === 6 ? `[${host}]` : host}:${port}/${db}`;
    this.secrets = [username, password];
    this.retryBudget = { first: 1000, longest: 120_000, retries };
    this.nodes = new RedisNodes(server);
  }

  fetch(texts: readonly string[], fetch: Fetch<string | null>): Promise<void> {
    const keys: RedisKey[] = [];
    for (const text of texts) {
      const bytes = fetch.run(() => this.encode(text));
      if (bytes) keys.push({ text, bytes });
      else fetch.answer(text, null);
    }
    const forbidden = new RuleError("the account has no permission to read this key (NOPERM)");
    return this.nodes.read(keys, {
      ...fetch,
      onForbidden: ({ text }) => fetch.refuse(text, forbidden),
      onValue: ({ text }, value) => {
        try {
          fetch.answer(text, value && fetch.run(() => this.decode(value)));
        } catch (error) {
          fetch.refuse(text, new RuleError(`the value in Redis: ${messageOf(error)}`));
        }
      },
    });
  }

  serverOf(text: string): string {
    const key = this.encode(text);
    return (key && this.nodes.ownerOf(key)) ?? "";
  }

  weigh(answer: string | null): number {
    return answer?.length ?? 0;
  }

  close(): void {
    this.nodes.close();
  }

  /** Undefined for a key that the character set cannot spell, and that is therefore not there. */
  private encode(key: string): Buffer | undefined {
    try {
      return this.charset.encode(key, "surrogateescape");
    } catch {
      return undefined;
    }
  }

  private decode(value: Buffer): string {
    checkValueSize(value.length);
    return this.charset.decode(value);
  }
}
