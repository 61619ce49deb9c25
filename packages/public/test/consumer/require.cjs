const assert = require('node:assert/strict');
const { BeaneryError, Container } = require('beanery');
const { parseSchedule } = require('beanery/calendar');
const { TestContainer } = require('beanery/testing');

require('beanery/console');
require('beanery/timer');

// The subpaths share one copy of each class, under its own name.
assert(TestContainer.prototype instanceof Container);
assert.throws(() => parseSchedule({ hour: 25 }), BeaneryError);
assert.throws(() => parseSchedule({ hour: 25 }), { name: 'InvalidScheduleError' });

async function main() {
  assert.equal((await import('beanery')).Container, Container);
  const container = new Container({ providers: [{ provide: 'beans', useValue: 3 }] });
  await container.start();
  assert.equal(container.get('beans'), 3);
  await container.stop();
  console.log(container.state);
}

void main();
