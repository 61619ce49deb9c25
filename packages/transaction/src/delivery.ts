/**
 * How a timer or a message enters a user's method. The receiver waits for its lock or instance, begins the
 * transaction, calls the method and ends the transaction. It rejects with whatever a caller would have got.
 */
export type Receiver<Argument> = (argument: Argument, delivery: Delivery) => Promise<unknown>;

/** The sender's side of one delivery. */
export interface Delivery {
  /** Registers the one listener for a lost lease or the end of the drain period. */
  onAbort(listener: (reason: Error) => void): void;
  /**
   * Called once the lock or instance is held. False calls the delivery off, and the receiver resolves.
   * After a promise has resolved, it is called again.
   */
  begin(): boolean | Promise<void>;
  /** The method has been told to end, and can no longer commit. It may go on all the same. */
  interrupted?(error: Error): void;
  /**
   * Called when the method has returned, or has thrown an application exception that commits: inside its
   * transaction if it has one, so that the receipt commits or rolls back with the method's own work.
   */
  acknowledge(outcome: { result: unknown } | { error: unknown }): Promise<void> | undefined;
  /** The receiver is free for the next delivery, though this one's acknowledgement is still on its way to disk. */
  makeRoom?(): void;
}
