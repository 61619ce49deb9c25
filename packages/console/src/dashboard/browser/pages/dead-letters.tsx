import type { DeadLetterView } from '../../../operations/index.ts';
import type { Query } from '../../actions.ts';
import type { View } from '../../views.ts';
import { count, firstLine, fullTime, plural, queueKey, visible } from '../format.ts';
import { ActionButton } from '../parts/actions.tsx';
import { Select } from '../parts/select.tsx';
import { Empty, WhenLoaded } from '../parts/states.tsx';
import { Pager, Table } from '../parts/table.tsx';
import { Block, Facts, KIND_NAMES, Time, Titled } from '../parts/values.tsx';
import { goTo } from '../route.ts';
import { usePaging, useView } from '../use-view.ts';

const redelivered = (taken: number) => `Redelivered ${plural(taken, 'dead letter')}.`;
const purged = (taken: number) => `Purged ${plural(taken, 'dead letter')}.`;

export function DeadLetters({ query: { kind, name } }: { query: Query }) {
  const paging = usePaging({ kind, name });
  const chosen = name === undefined ? undefined : queueKey({ kind, name });
  const choose = (key = '') => goTo('dead-letters', /^(?<kind>\w+):(?<name>.*)$/s.exec(key)?.groups ?? {});
  return (
    <WhenLoaded view={useView('deadLetters', { kind, name, after: paging.after })}>
      {({ items, next, now, queues }) => {
        // With only one queue in question, there is nothing to choose before acting on all of it.
        const queue = queues.find((each) => (chosen ? queueKey(each) === chosen : queues.length === 1));
        return (
          <>
            <div class="toolbar">
              <Select
                label="Queue"
                any="All queues"
                value={chosen}
                options={queues.map((each) => [queueKey(each), `${each.name} (${count(each.deadLetters)})`])}
                onChange={choose}
              />
              {queue && <WholeQueue {...queue} />}
            </div>
            <section class="card">
              {items.length > 0 ? (
                <LetterTable letters={items} now={now} />
              ) : (
                <Empty title={queues.length > 0 ? 'No dead letters here' : 'No dead letters'}>
                  A message whose last attempt has failed is kept here, with its error.
                </Empty>
              )}
              <Pager paging={paging} next={next} />
            </section>
          </>
        );
      }}
    </WhenLoaded>
  );
}

function WholeQueue({ kind, name, deadLetters }: View<'deadLetters'>['queues'][number]) {
  const query = { kind, name };
  const what = `all dead letters of ${visible(name)}`;
  const redeliver = {
    title: `Redeliver ${what}?`,
    consequence: `${plural(deadLetters, 'message')} will go back to the listener.`,
    yes: 'Redeliver all',
    destructive: false,
  };
  const purge = {
    title: `Purge ${what}?`,
    consequence: `${plural(deadLetters, 'message')} will be deleted. This cannot be undone.`,
    yes: 'Purge all',
    destructive: true,
  };
  return (
    <div class="buttons">
      <ActionButton action={{ name: 'redeliver', query, done: redelivered, question: redeliver }}>
        Redeliver all
      </ActionButton>
      <ActionButton action={{ name: 'purge', query, done: purged, question: purge }}>Purge all</ActionButton>
    </div>
  );
}

function LetterTable({ letters, now }: { letters: DeadLetterView[]; now: string }) {
  return (
    <Table
      label="Dead letters"
      rows={letters}
      keyOf={({ id }) => id}
      columns={[
        {
          title: 'Message',
          look: 'wide',
          cell: ({ queue, message }) => <Titled title={queue.name}>{message.body.slice(0, 200)}</Titled>,
        },
        { title: 'Error', look: 'wide', cell: ({ error }) => <span class="clipped error">{firstLine(error)}</span> },
        { title: 'Attempts', look: 'number', cell: ({ attempts }) => attempts },
        { title: 'Sent', cell: ({ sentAt }) => <Time at={sentAt} now={now} /> },
      ]}
      actions={letterActions}
      details={letterDetails}
    />
  );
}

function letterActions({ id, queue, message }: DeadLetterView) {
  const question = {
    title: `Purge this dead letter of ${visible(queue.name)}?`,
    excerpt: message.body,
    consequence: 'The message is deleted. This cannot be undone.',
    yes: 'Purge',
    destructive: true,
  };
  return (
    <>
      <ActionButton action={{ name: 'redeliver', query: { id }, done: redelivered }}>Redeliver</ActionButton>
      <ActionButton action={{ name: 'purge', query: { id }, done: purged, question }}>Purge</ActionButton>
    </>
  );
}

function letterDetails({ id, queue, message, error, sentAt }: DeadLetterView) {
  const facts = {
    Id: id,
    [KIND_NAMES[queue.kind]]: queue.name,
    Sent: fullTime(sentAt),
    Size: plural(message.bodyBytes, 'byte'),
    'Content type': message.contentType,
    Group: message.group,
    'Dedupe key': message.dedupeKey,
    'Correlation id': message.correlationId,
    'Reply to': message.replyTo,
    'Cannot be decoded': message.undecodable,
  };
  const hasProperties = Object.keys(message.properties).length > 0;
  return (
    <>
      <Facts facts={facts} />
      <Block label="Error" text={error} />
      <Block label="Body" text={message.body} />
      <Block label="Properties" text={hasProperties ? JSON.stringify(message.properties, null, 2) : undefined} />
    </>
  );
}
