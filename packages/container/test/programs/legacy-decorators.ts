import ts from 'typescript';
import * as beanery from 'beanery';

// Only tsc emits types, so the application is compiled here.
const application = `
  const { Container, Inject, Lock, Singleton, Stateless, Value } = beanery;

  @Stateless
  class Mailer {}

  @Singleton()
  class Shop {
    @Inject mailer!: Mailer;
    constructor(public other: Mailer, @Inject('word') public word: string, @Value('shop.port', { default: 8080 }) public port: number) {}
    async hold() {}
    @Lock('WRITE') declared(): Promise<string> { return Promise.resolve('ran'); }
  }

  @Singleton
  class Wrong {
    @Inject() vague!: { send(): void };
    @Inject(Mailer) static count: Mailer;
    run(@Inject(Mailer) mailer: Mailer) {}
  }

  async function main() {
    const container = new Container({ components: [Mailer, Shop], providers: [{ provide: 'word', useValue: 'hello' }] });
    await container.start();
    const shop = container.get(Shop);
    const [, waited] = await Promise.all([shop.hold(), shop.declared()]);
    await container.stop();
    const { problems } = await new Container({ components: [Mailer, Wrong] }).start().catch((error) => error);
    const injected = [shop.mailer.constructor.name, shop.other.constructor.name, shop.word, shop.port];
    return { injected, waited, problems: [...problems].sort() };
  }
`;

const compilerOptions = { target: ts.ScriptTarget.ES2022, experimentalDecorators: true, emitDecoratorMetadata: true };
const { outputText } = ts.transpileModule(application, { compilerOptions });
console.log(JSON.stringify(await new Function('beanery', `${outputText}; return main();`)(beanery)));
