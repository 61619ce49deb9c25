import { loadCommand } from '@beanery/console';

void loadCommand().then(({ main }) => main(new URL(import.meta.url)));
