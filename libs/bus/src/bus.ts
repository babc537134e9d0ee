export const TOPICS = ['dropped', 'raw', 'clean', 'rejected', 'publish', 'published', 'train', 'dead-letter'] as const;
export type Topic = (typeof TOPICS)[number];

/** The version of every message. A consumer treats a message of a newer format as unreadable. */
export const MESSAGE_FORMAT = 1;

export interface Message<Head = unknown> {
  /** Messages with one key go to one consumer of a group. */
  key: string;
  /** A small JSON value. */
  head: Head;
  /** Up to 64 MB before compression. Groups may share it, so only a topic's one group may free it, as its last step. */
  body?: Uint8Array;
}

export interface Delivery<Head = unknown> extends Message<Head> {
  /** Why the bus could not decode this message. Its head is then null, and its body is what arrived. */
  unreadable?: string;
}

export interface Subscription {
  topic: Topic;
  /** Each group gets every message, at least once. A new group starts with the oldest one that the bus still has. */
  group: string;
  /** How many messages may be in the handler at once. */
  concurrency: number;
  /**
   * A message is done when this resolves, however long that takes, and its body's memory may then be used again. If it
   * rejects, the message comes again.
   */
  handle(delivery: Delivery): Promise<void>;
}

export interface Lag {
  topic: Topic;
  group: string;
  messages: number;
}

/** Handlers must cope with messages that come twice, or out of order. */
export interface Bus {
  /**
   * Resolves once the bus has taken the message, which waits while the bus is full. Throws `Unavailable` during an
   * outage. After it has resolved, `released` is called once, as soon as the body's memory may be reused.
   */
  publish(topic: Topic, message: Message, released?: () => void): Promise<void>;
  subscribe(subscription: Subscription): Promise<void>;
  /** Messages not yet done, for this process's subscriptions. */
  lag(): Promise<Lag[]>;
  /** Throws `Unavailable` unless the bus can be used now. */
  check(): Promise<void>;
  /** Stops taking messages, waits for the running handlers (which may still publish), and disconnects. */
  close(): Promise<void>;
}
