/** In milliseconds, as are all durations here. Long enough that a busy machine seldom costs a node its lease. */
export const LEASE = 2000;

/** The cluster's nodes. A killed node comes back under the same number, as a new process. */
export const NODES = [1, 2, 3];

/** How long the cluster may take to finish its work after the last fault. Finding a silent connection can take half of it. */
export const PATIENCE = 10 * LEASE;

/** The product promises about four. One more allows for a crash that another fault kept from being counted. */
export const MOST_POISON_CRASHES = 5;
