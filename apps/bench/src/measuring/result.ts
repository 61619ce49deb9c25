/** What one run of a program gives: its figures by name, and whatever series they were drawn from. */
export type Result = Record<string, number | number[]>;

/** Begins the line on which a measured process prints its result. */
export const RESULT_MARK = 'result ';
