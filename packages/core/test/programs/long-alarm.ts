import { systemClock, toInstant } from '@beanery/core';

const after = (delay) => toInstant(delay, systemClock.now(), 'delay');

systemClock.at(after('30 days'), () => console.log('long'), { background: true });
systemClock.at(after('20ms'), () => console.log('short'));
