import { Container, Inject, Singleton, Stateless } from 'beanery';

@Stateless
class Grinder {
  async grind() {
    return 'ground';
  }
}

@Singleton
class Machine {
  @Inject() spare!: Grinder;

  constructor(
    private readonly grinder: Grinder,
    @Inject('dose') private readonly dose: number,
  ) {}

  async report() {
    return `field: ${await this.spare.grind()}, constructor: ${await this.grinder.grind()}, ${this.dose} g`;
  }
}

const container = new Container({ components: [Grinder, Machine], providers: [{ provide: 'dose', useValue: 18 }] });
await container.start();
console.log(await container.get(Machine).report());
await container.stop();
