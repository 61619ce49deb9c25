import type { History } from '../history/history.ts';
import { show, type Violation } from './violation.ts';

/** What Beanery said of each transaction is what the database shows. */
export function* checkReports(history: History): Iterable<Violation> {
  for (const transaction of history.transactions) {
    const { report, rows, writes, erasable } = transaction;
    if (rows > 1) yield { rule: 'doubled', detail: `${show(transaction)} left ${rows} rows` };
    if (report === 'committed' && writes && rows === 0 && !erasable) {
      yield { rule: 'lost', detail: `${show(transaction)} left no row` };
    }
    if (report === 'rolled back' && rows > 0) {
      yield { rule: 'rollback left effects', detail: `${show(transaction)} left its row` };
    }
  }
}
