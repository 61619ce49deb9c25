import {
  DependsOn,
  Inject,
  Lock,
  MessageDriven,
  Messaging,
  Schedule,
  Singleton,
  Stateless,
  Timeout,
  TimerService,
} from 'beanery';

/** A small application with one of everything. What happens in it is noted in `events`. */
export function defineShop() {
  const shop = { events: [], broken: true };

  @Singleton
  class Catalogue {}

  @Singleton
  class Inventory {
    @Inject(Catalogue) catalogue;

    async restock(until) {
      await until;
    }

    @Lock('READ')
    async available() {}
  }

  @Stateless({ poolSize: 2 })
  class Payments {
    async charge(until) {
      await until;
    }
  }

  @Singleton
  class Orders {
    @Inject(Inventory) inventory;
    @Inject(Payments) payments;
    @Inject(TimerService) timers;

    async remind(when, config) {
      return (await this.timers.createSingleActionTimer(when, { retry: { attempts: 1 }, ...config })).getHandle();
    }

    @Timeout
    async timeout(timer) {
      if (shop.broken && timer.getInfo()?.error) throw new Error(timer.getInfo().error);
      shop.events.push(`timer ${timer.getKey()}`);
    }
  }

  @Singleton
  @DependsOn(Orders)
  class Reports {
    @Schedule('0 2 * * *', { timezone: 'UTC' })
    async nightly() {
      shop.events.push('nightly');
    }
  }

  const receive = ({ body }) => {
    if (shop.broken && body.error) throw new Error(body.error);
    shop.events.push(`mail ${body.to}`);
  };

  @MessageDriven({ queue: 'mail', retry: { attempts: 1 } })
  class Mailer {
    @Inject(Catalogue) catalogue;

    async onMessage(message) {
      receive(message);
    }
  }

  @MessageDriven({ topic: 'orders', retry: { attempts: 1 } })
  class Shipping {
    @Inject(Orders) orders;

    async onMessage(message) {
      receive(message);
    }
  }

  const components = [Catalogue, Inventory, Payments, Orders, Reports, Mailer, Shipping];
  return Object.assign(shop, { components, Inventory, Payments, Orders, Messaging });
}
