import type { Synonyms } from '@beanery/config';

const PART_OF_URL = '(_(URL|URI|DSN|CONNECTION(_STRING)?|HOST|PORT|USER(NAME)?|PASSWORD|DB|DATABASE|NAME|PATH|FILE))?';

/** What other programs call the container's settings. No likeness of spelling would find these. */
const SYNONYMS: [key: string, name: RegExp][] = [
  ['beanery.store', new RegExp(`^BEANERY_(DATABASE|DB|DATASOURCE|POSTGRES(QL)?|PG|SQLITE|STORAGE)${PART_OF_URL}$`)],
  ['beanery.broker', new RegExp(`^BEANERY_(AMQP|RABBIT(_?MQ)?|MQ)${PART_OF_URL}$`)],
  ['beanery.name', /^BEANERY_(APP|APPLICATION)(_NAME|_ID)?$/],
];

export const synonyms: Synonyms = (name, value = '') => {
  if (!/^BEANERY_(URL|URI|DSN|CONNECTION(_STRING|_URL)?)$/.test(name)) {
    return SYNONYMS.find(([, pattern]) => pattern.test(name))?.[0];
  }
  // Only its scheme says what a bare URL is for. A web address is the application's own.
  if (/^https?:/i.test(value)) return undefined;
  return /^amqps?:/i.test(value) ? 'beanery.broker' : 'beanery.store';
};
