import { MOST_POISON_CRASHES } from '../src/settings.ts';
import { storiesOf } from './story.ts';

const { accepts, rejects } = storiesOf('poison');

function poisonKills(story, times) {
  story.send('poison');
  for (let crash = 1; crash <= times; crash++) story.poison('poison', `n2.${crash}`);
  story.leave('poison', 'failed', times);
}

/** A dead letter, whose last delivery `end` cuts short. */
function innocentDies(story, delivery, end) {
  story.send('innocent');
  story.begin({ handles: 'innocent', delivery, node: 2, process: 'n2.1' });
  end();
  story.leave('innocent', 'failed', delivery);
}

rejects('work that stays claimed', 'stuck', (story) => {
  story.send('a');
  story.leave('a', 'claimed');
});

accepts('that a hung handler keeps its own work', (story) => {
  story.send('a');
  story.add({ type: 'hung', tx: story.begin({ handles: 'a' }).tx });
  story.leave('a', 'claimed');
});

rejects('that a hung handler keeps other work', 'stuck', (story) => {
  story.send(['a', 'b']);
  story.add({ type: 'hung', tx: story.begin({ handles: 'a' }).tx });
  story.leave('a', 'claimed');
  story.leave('b', 'claimed');
});

rejects('a node that commits nothing after the faults', 'not recovered', (story) => {
  story.send([], { node: 3, workload: 'probe' });
  story.recovered = [1, 2];
});

rejects('a process that ends by itself', 'node crashed', (story) =>
  story.add({ type: 'exit', process: 'n1.1', output: 'TypeError' }),
);

accepts('poison that is a dead letter after a few crashes', (story) => poisonKills(story, MOST_POISON_CRASHES));

rejects('poison that crashes too often', 'poison kept', (story) => poisonKills(story, MOST_POISON_CRASHES + 1));

accepts('one more crash beside a hung handler', (story) => {
  story.send('a');
  story.add({ type: 'hung', tx: story.begin({ handles: 'a', process: 'n2.1' }).tx });
  poisonKills(story, MOST_POISON_CRASHES + 1);
  story.handle('a');
});

rejects('poison that vanishes', 'lost', (story) => {
  story.send('poison');
  story.poison('poison', 'n2.1');
});

rejects('a dead letter that died beside poison', 'innocent dead letter', (story) =>
  innocentDies(story, 3, () => {
    poisonKills(story, 1);
    story.kill(2, 'n2.2');
  }),
);

accepts('a dead letter that the test killed in isolation', (story) =>
  innocentDies(story, 3, () => story.kill(2, 'n2.1')),
);

rejects('a dead letter that was killed before its isolation', 'innocent dead letter', (story) =>
  innocentDies(story, 2, () => story.kill(2, 'n2.1')),
);

rejects('a dead letter when the test killed another node', 'innocent dead letter', (story) =>
  innocentDies(story, 3, () => story.kill(1, 'n1.1')),
);
