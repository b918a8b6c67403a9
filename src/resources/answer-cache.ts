import { detach } from "../runtime/cache.js";
import { Reservation } from "../runtime/memory.js";

/** What V8 needs for an entry, beside the characters. */
const ENTRY_BYTES = 128;

interface Entry<Answer> {
  readonly answer: Answer;
  readonly expires: number;
}

/** Recent answers, in two generations. When the younger has half of the bytes the older goes, so a hit needs no upkeep. */
export class AnswerCache<Answer> {
  private younger = new Map<string, Entry<Answer>>();
  private older = new Map<string, Entry<Answer>>();
  private youngerBytes = 0;
  /** So that a load knows what is left for it. */
  private readonly memory = new Reservation();

  constructor(
    private readonly milliseconds: number,
    private readonly bytes: number,
    private readonly now = () => performance.now(),
  ) {}

  get(key: string): Answer | undefined {
    const entry = this.younger.get(key) ?? this.older.get(key);
    return entry && entry.expires > this.now() ? entry.answer : undefined;
  }

  set(key: string, answer: Answer, answerBytes: number): void {
    const bytes = ENTRY_BYTES + key.length + answerBytes;
    if (this.milliseconds === 0 || bytes > this.bytes / 2) return;
    if (this.youngerBytes + bytes > this.bytes / 2) {
      this.memory.release();
      this.memory.add(this.youngerBytes);
      [this.older, this.younger, this.youngerBytes] = [this.younger, new Map<string, Entry<Answer>>(), 0];
    }
    this.youngerBytes += bytes;
    this.memory.add(bytes);
    this.younger.set(detach(key), { answer, expires: this.now() + this.milliseconds });
  }

  clear(): void {
    this.older.clear();
    this.younger.clear();
    this.youngerBytes = 0;
    this.memory.release();
  }
}
