import { loadConfig } from '@beanery/config';

try {
  console.log((await loadConfig(process.argv[2], {})).read('ids').length);
} catch (error) {
  console.log(error.code);
}
