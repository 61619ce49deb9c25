import { storiesOf } from './story.ts';

const { accepts, rejects } = storiesOf('queues');
const ROLLED_BACK = { report: 'rolled back' };
const IN_DOUBT = { report: 'in doubt' };
const NO_ROW = { writes: false };

accepts('a message that is handled once, after a rollback and a crash', (story) => {
  story.send('a');
  story.handle('a', {}, ROLLED_BACK);
  story.begin({ handles: 'a' });
  story.handle('a');
});

accepts('either outcome of a commit in doubt', (story) => {
  story.send('a', {}, { ...IN_DOUBT, row: true });
  story.send('b', {}, IN_DOUBT);
  story.send('c', NO_ROW, IN_DOUBT);
  story.send('d', NO_ROW, IN_DOUBT);
  story.handle('a');
  story.handle('c', NO_ROW, IN_DOUBT);
  story.handle('c', NO_ROW);
});

rejects('two commits of one message', 'doubled', (story) => {
  story.send('a');
  story.handle('a');
  story.handle('a', { node: 2 });
});

rejects('a second commit that only its row shows', 'doubled', (story) => {
  story.send('a');
  story.rows.push(story.begin({ handles: 'a' }).tx);
  story.handle('a');
});

rejects('two acknowledgements by a handler that writes nothing', 'doubled', (story) => {
  story.send('a');
  story.handle('a', NO_ROW);
  story.handle('a', NO_ROW);
});

rejects('a row that was written twice', 'doubled', (story) => void story.rows.push(story.send([])));

rejects('a dead letter whose handler committed', 'doubled', (story) => {
  story.send('a');
  story.poison('a', 'n2.1');
  story.handle('a');
  story.leave('a', 'failed');
});

rejects('an acknowledged send that vanished', 'lost', (story) => story.send('a', NO_ROW));

rejects('an acknowledged row that vanished', 'lost', (story) => story.send([], {}, { row: false }));

rejects('a message that vanished after a rollback', 'lost', (story) => {
  story.send('a');
  story.handle('a', {}, ROLLED_BACK);
});

rejects('half of a commit in doubt', 'lost', (story) => {
  story.send(['a', 'b'], NO_ROW, IN_DOUBT);
  story.handle('a');
});

rejects("the loss of a handler's own send", 'lost', (story) => {
  story.send('a');
  story.handle('a', { sends: ['b'] });
});

rejects('a rollback that left its row', 'rollback left effects', (story) =>
  story.send([], {}, { ...ROLLED_BACK, row: true }),
);

rejects('a rollback whose message was delivered', 'rollback left effects', (story) => {
  story.send('a', NO_ROW, ROLLED_BACK);
  story.handle('a', {}, ROLLED_BACK);
});

rejects("a message without its sender's row", 'half committed', (story) => {
  story.send('a', {}, IN_DOUBT);
  story.handle('a');
});

rejects('a message that nobody sent', 'never sent', (story) => story.handle('a'));

accepts('that a step back erases what came after the backup', (story) => {
  story.send('a');
  story.add({ type: 'backup' });
  story.handle('a', {}, { row: false });
  story.send('b', {}, { row: false });
  story.handle('b', {}, { row: false });
  story.send('c', NO_ROW);
  story.add({ type: 'restored' });
  story.handle('a');
});

rejects('that a step back loses what the backup held', 'lost', (story) => {
  story.send('a');
  story.add({ type: 'backup' });
  story.handle('a', {}, { row: false });
  story.add({ type: 'restored' });
});

rejects('a loss after the step back', 'lost', (story) => {
  story.add({ type: 'backup' });
  story.add({ type: 'restored' });
  story.send('a', NO_ROW);
});

rejects('a commit for a message that the step back erased', 'half committed', (story) => {
  story.add({ type: 'backup' });
  story.send('a', {}, { row: false });
  story.add({ type: 'restored' });
  story.handle('a');
});
