/** Something that is closed when the last of its users has let go of it. Whoever makes it is the first user. */
export class Shared<T> {
  private users = 1;

  constructor(
    readonly value: T,
    private readonly close: (value: T) => unknown,
  ) {}

  retain(): this {
    this.users++;
    return this;
  }

  release(): void {
    if (--this.users === 0) this.close(this.value);
  }
}
