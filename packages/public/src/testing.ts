export { TestContainer, type TestContainerOptions } from '@beanery/testing';
