// Requests, whose reply names the transaction that handled them.
import { show } from '../checks/violation.ts';
import { LEASE } from '../settings.ts';
import { listener, runOfMessage } from './components.ts';
import type { Workload } from './workload.ts';

const workload = 'requests';

export const requests: Workload = {
  name: workload,
  pause: 200,

  components: (actor) => [
    listener({ name: 'Requests', queue: workload }, (message, context) => actor.handle(context, runOfMessage(message))),
  ],

  send(actor) {
    const item = actor.newItem();
    return actor.send({ workload, sends: [item], style: 'bare', failsInDoubt: true }, async () => ({
      reply: await actor.messaging.request(workload, { workload, item }, { timeout: 2 * LEASE }),
    }));
  },

  *check(history) {
    for (const request of history.of<{ reply: string }>(workload)) {
      if (request.handles !== undefined || request.report !== 'committed') continue;
      const run = history.transaction(request.facts.reply);
      if (!run || run.handles !== request.sends[0]) {
        yield { rule: 'wrong reply', detail: `${show(request)} got ${request.facts.reply}` };
      } else if (run.fate !== 'committed' && !run.erasable) {
        yield { rule: 'reply without commit', detail: `${show(request)} was answered by ${show(run)}` };
      }
    }
  },
};
