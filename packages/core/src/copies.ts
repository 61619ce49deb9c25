/** The end of a message about a class or an object that comes from another copy of the package. */
export const TWO_COPIES =
  'Two copies of beanery are loaded. Find them with `npm ls beanery`, and have libraries list it as a peer dependency.';
