import { test } from 'node:test';
import { coldBrewTakesTwelveHours } from './scenario.js';

test('cold brew takes twelve hours', coldBrewTakesTwelveHours);
