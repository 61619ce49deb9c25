import { afterAll, aroundEach } from 'vitest';
import { cleanUpAfter, cleanUpFile } from './cleanup.ts';

aroundEach((runTest) => cleanUpAfter(runTest));
afterAll(cleanUpFile);
