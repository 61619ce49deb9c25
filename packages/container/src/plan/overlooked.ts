import { printable } from '@beanery/core';
import { ownAnnotations } from '../decorators/annotations.ts';
import { selfStarters } from '../decorators/origins.ts';
import { type Class, isClass, nameOf } from '../tokens.ts';
import { extendsComponent, isComponentClass } from './describe-component.ts';
import { KIND_GOES_FIRST } from './placement.ts';
import type { Scan } from './scan.ts';

/** Warnings of classes in scanned files that look as if they should run, and never will. They may be meant so. */
export function overlooked({ files, classes }: Scan, deployed: Class[]): string[] {
  const inUse = new Set(deployed.flatMap(withBaseClasses));
  const names = new Set([...inUse].map(({ name }) => name));
  const unexported = files.flatMap((file) =>
    [...(selfStarters.get(file) ?? [])]
      .filter((name) => !names.has(name))
      .map((name) => printable(`${name} in ${file} is not deployed, so it will never run. Export it, or list it.`)),
  );
  const undecorated = classes
    .filter((type) => !inUse.has(type) && 'onMessage' in type.prototype && ownAnnotations(type).length > 0)
    .map((type) => `${nameOf(type)} has an onMessage method, but is no listener. Add @MessageDriven({ queue }) to it.`);
  const replaced = classes
    .filter((type) => !isComponentClass(type) && extendsComponent(type) && !inUse.has(Object.getPrototypeOf(type)))
    .map((type) => nameOf(Object.getPrototypeOf(type)))
    .map((name) => `${name} is not deployed, since only a subclass of it is exported. ${KIND_GOES_FIRST}`);
  return [...unexported, ...undecorated, ...replaced];
}

function withBaseClasses(type: unknown): Class[] {
  return isClass(type) ? [type, ...withBaseClasses(Object.getPrototypeOf(type))] : [];
}
