import { createInterface } from 'node:readline';
import { toMillis } from '@beanery/core';

for await (const line of createInterface({ input: process.stdin })) console.log(`${toMillis(line, 'line')} ms`);
