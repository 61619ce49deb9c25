import { printable, TWO_COPIES } from '@beanery/core';
import { isFromOtherCopy } from '../decorators/annotations.ts';
import { type ComponentDefinition, type Definition, isComponent } from './definitions.ts';
import { writtenName } from './describe-component.ts';

/** What minifiers, bundlers and compilers make of a class's name: `e`, `Xr`, `Mailer$1`, `_Mailer`, `class_1`. */
const GENERATED_NAME = /^([\w$]{1,2}|.*\$\d+|_[A-Z].*|_class\d*|class_\d+)$/;
const SHOWN = 10;

export function looksGenerated({ name, type }: ComponentDefinition): boolean {
  return GENERATED_NAME.test(name) && writtenName(type) === undefined;
}

/** Warnings of what the application's build or its dependencies have done to the components. */
export function buildFaults(definitions: Definition[]): string[] {
  const components = definitions.filter(isComponent);
  // `Db` may be a person's choice, but a minifier leaves no class a long name.
  const keepsNames = components.some(({ type }) => type.name.length > 2);
  const minified = components.filter(
    (each) => storesUnderItsName(each) && looksGenerated(each) && !(keepsNames && /^[A-Z][A-Za-z\d]?$/.test(each.name)),
  );
  const foreign = components.filter(({ type }) => isFromOtherCopy(type));
  const warnings: string[] = [];
  if (minified.length > 0) {
    warnings.push(
      `These component names look minified or generated: ${namesOf(minified)}. Timers and subscriptions are stored ` +
        'under the name, and the next build may give it to another class. Pass { name } to each decorator, or have ' +
        'the bundler keep class names.',
    );
  }
  if (foreign.length > 0) {
    warnings.push(
      `The decorators of ${namesOf(foreign)} come from another copy of the package, whose error classes do not match ` +
        `this one's in instanceof. ${TWO_COPIES}`,
    );
  }
  return warnings;
}

function storesUnderItsName({ timeout, schedules, listener }: ComponentDefinition): boolean {
  const { topic, subscription, durable } = (listener?.options ?? {}) as Record<string, unknown>;
  const namesSubscription = topic !== undefined && subscription === undefined && durable !== false;
  return (
    timeout !== undefined ||
    namesSubscription ||
    schedules.some(({ schedule }) => schedule.options.persistent !== false)
  );
}

function namesOf(components: ComponentDefinition[]): string {
  const more = components.length > SHOWN ? ` and ${components.length - SHOWN} more` : '';
  return (
    printable(
      components
        .slice(0, SHOWN)
        .map(({ name }) => name)
        .join(', '),
    ) + more
  );
}
