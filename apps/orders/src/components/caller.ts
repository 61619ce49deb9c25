import { AroundInvoke, Inject, type InvocationContext, RequestScoped } from 'beanery';
import { Refusal } from '../refusal.ts';

/** Who is asking. Each HTTP request has its own. */
@RequestScoped
export class Caller {
  #customer: string | undefined;

  async identify(customer: string | undefined) {
    this.#customer = customer;
  }

  async customer() {
    return this.#customer;
  }
}

/** An interceptor that lets only known callers through. Timer callbacks do not pass it. */
export class CustomersOnly {
  @Inject(Caller) caller!: Caller;

  @AroundInvoke
  async check(invocation: InvocationContext) {
    if (await this.caller.customer()) return invocation.proceed();
    throw new Refusal('NO_CUSTOMER', 'Name the customer in the x-customer header.');
  }
}
