/** One request's place in the order of its connection. */
export class Ticket {
  /** An earlier request is to be sent again, so this one would overtake it. */
  isOvertaking = false;
  readonly read = signal();
  readonly done = signal();

  constructor(
    /** Resolves when the request before this one has been read. */
    readonly mayRead: Promise<void>,
    /** Resolves when every request before this one has its verdict. */
    readonly mayDeliver: Promise<void>,
  ) {}
}

/** Keeps one connection's requests in order: they are read in turn, transformed side by side, and delivered in turn. */
export class Lane {
  private readonly open = new Set<Ticket>();
  private lastRead = Promise.resolve();
  private allDone = Promise.resolve();

  enter(): Ticket {
    const ticket = new Ticket(this.lastRead, this.allDone);
    this.open.add(ticket);
    this.lastRead = ticket.mayRead.then(() => ticket.read.promise);
    this.allDone = ticket.mayDeliver.then(() => ticket.done.promise);
    return ticket;
  }

  leave(ticket: Ticket, willBeSentAgain: boolean): void {
    if (willBeSentAgain && !ticket.isOvertaking) {
      const open = [...this.open];
      for (const later of open.slice(open.indexOf(ticket) + 1)) later.isOvertaking = true;
    }
    this.open.delete(ticket);
    ticket.read.resolve();
    ticket.done.resolve();
  }
}

function signal(): { promise: Promise<void>; resolve: () => void } {
  let resolve!: () => void;
  const promise = new Promise<void>((settle) => (resolve = settle));
  return { promise, resolve };
}
