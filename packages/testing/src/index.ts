export { TestContainer, type TestContainerOptions } from './test-container.ts';
