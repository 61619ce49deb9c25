import { test } from 'vitest';
import { coldBrewTakesTwelveHours } from './scenario.js';

test('cold brew takes twelve hours', coldBrewTakesTwelveHours);
