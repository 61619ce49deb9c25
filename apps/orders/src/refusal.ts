import { ApplicationException } from 'beanery';

export type RefusalCode = 'NO_CUSTOMER' | 'NO_SUCH_ORDER' | 'NOT_PAYABLE' | 'NOT_FOR_SALE';

/** The customer's mistake, not the service's. */
@ApplicationException({ rollback: true })
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    message: string,
  ) {
    super(message);
  }
}
