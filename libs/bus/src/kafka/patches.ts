// What kafkajs 2.2.4 gets wrong and offers no option for. Its version is pinned, and it has no types for these modules.
// @ts-expect-error See above.
import RequestQueue from 'kafkajs/src/network/requestQueue/index.js';
// @ts-expect-error See above.
import createTopicsResponse from 'kafkajs/src/protocol/requests/createTopics/v3/response.js';

interface Queue {
  pending: unknown[];
  scheduleCheckPendingRequests(): void;
}

interface CreateTopicsResponse {
  topicErrors: { topic: string; errorMessage: string | null }[];
}

/** kafkajs wakes every millisecond on each idle connection, to look at an empty queue (tulios/kafkajs#1556). */
function silenceIdleTimer(): void {
  const prototype: Queue = RequestQueue.prototype;
  const schedule = prototype.scheduleCheckPendingRequests;
  prototype.scheduleCheckPendingRequests = function (this: Queue) {
    if (this.pending.length > 0) schedule.call(this);
  };
}

/** kafkajs replaces the broker's reason for refusing a topic with a stock sentence for its error code. */
function keepBrokersReasons(): void {
  const parse: (response: CreateTopicsResponse) => Promise<unknown> = createTopicsResponse.parse;
  createTopicsResponse.parse = (response: CreateTopicsResponse) =>
    parse(response).catch((failure: { errors: (Error & { topic: string })[] }) => {
      for (const error of failure.errors) {
        error.message = response.topicErrors.find(({ topic }) => topic === error.topic)?.errorMessage ?? error.message;
      }
      throw failure;
    });
}

export function patchKafkajs(): void {
  silenceIdleTimer();
  keepBrokersReasons();
}
