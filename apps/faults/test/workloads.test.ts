import { storiesOf } from './story.ts';

const groups = storiesOf('groups');
const GROUP = { facts: { group: 'g' } };

groups.accepts('either order of sends that overlap', (story) => {
  const slow = story.begin({ sends: ['a'], ...GROUP });
  story.send('b', GROUP);
  slow.end();
  story.handle('b');
  story.handle('a');
});

groups.accepts('that a send in doubt commits late', (story) => {
  story.send('a', GROUP, { report: 'in doubt', row: true });
  story.send('b', GROUP);
  story.handle('b');
  story.handle('a');
});

groups.accepts('that one group overtakes another', (story) => {
  story.send('a', GROUP);
  story.send('b', { facts: { group: 'other' } });
  story.handle('b');
  story.handle('a');
});

groups.rejects('that a later commit overtakes a retry', 'group order', (story) => {
  story.send('a', GROUP);
  story.send('b', GROUP);
  story.handle('a', {}, { report: 'rolled back' });
  story.handle('b');
  story.handle('a');
});

groups.rejects('a wrong order within one commit', 'group order', (story) => {
  story.send(['a', 'b'], GROUP);
  story.handle('b');
  story.handle('a');
});

groups.rejects('two handlers at once', 'group overlap', (story) => {
  story.send(['a', 'b'], GROUP);
  const first = story.begin({ handles: 'a' });
  story.handle('b');
  first.end();
});

const dedupe = storiesOf('dedupe');
const change = (delay) => ({ facts: { key: 'k', delay } });
const saw = (seen) => ({ facts: { seen } });

dedupe.accepts('one delivery that sees both changes', (story) => {
  story.send('a', change(0));
  story.send('b', change(0));
  story.handle('a', {}, saw(2));
});

dedupe.rejects('that no delivery sees the last change', 'last change dropped', (story) => {
  story.send('a', change(0));
  story.handle('a', {}, saw(1));
  story.send('b', change(0));
});

dedupe.rejects('a second message while the first waits', 'duplicate kept', (story) => {
  story.send('a', change(100));
  story.send('b', change(0));
  story.handle('b', {}, saw(2));
  story.handle('a', {}, saw(2));
});

const replaced = storiesOf('replaced-timers');
const setting = (due) => ({ facts: { key: 'k', due } });

replaced.accepts('that only the last timer fires', (story) => {
  story.send('a', setting(100));
  story.send('b', setting(100));
  story.handle('b');
});

replaced.accepts('that a timer which is due fires before it is replaced', (story) => {
  story.send('a', setting(0));
  story.send('b', setting(0));
  story.handle('a');
  story.handle('b');
});

replaced.rejects('that a timer fires after its replacement in good time', 'replaced timer fired', (story) => {
  story.send('a', setting(100));
  story.send('b', setting(100));
  story.handle('a');
  story.handle('b');
});

replaced.rejects('that the last timer never fires', 'lost', (story) => {
  story.send('a', setting(0));
  story.send('b', setting(0));
  story.handle('a');
});

const timers = storiesOf('timers');

timers.rejects('a call before its time', 'early', (story) => {
  story.send('a', { facts: { due: 100 } });
  story.handle('a');
});

timers.rejects('a repetition that is skipped', 'lost', (story) => {
  story.send(['a#2', 'a#1', 'a#0'], { facts: { due: 0 } });
  story.time += 1000;
  story.handle('a#2');
  story.handle('a#0');
});

storiesOf('topics').rejects('that a subscription misses its copy', 'lost', (story) => {
  story.send(['a/all', 'a/urgent']);
  story.handle('a/all');
});

const requests = storiesOf('requests');

function ask(story, answer) {
  const request = story.begin({ sends: ['a'], writes: false });
  request.end({ facts: { reply: answer() } });
}

requests.accepts('the reply of the handler that committed', (story) => ask(story, () => story.handle('a')));

requests.rejects('the reply of a handler that rolled back', 'reply without commit', (story) =>
  ask(story, () => story.handle('a', {}, { report: 'rolled back' })),
);

requests.rejects("another request's reply", 'wrong reply', (story) => {
  story.send('b');
  ask(story, () => story.handle('b'));
});
