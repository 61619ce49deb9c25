import type { Outcome } from '../consumer.ts';
import type { HeldClaim } from '../dispatch/held-claim.ts';
import type { BufferedChange } from './packed.ts';

/** What one transaction writes to the store. */
export interface Unit {
  readonly settlements: readonly { readonly claim: HeldClaim; readonly outcome: Outcome }[];
  readonly changes: readonly BufferedChange[];
}
