import type { Config } from '@beanery/config';
import type { ClassView } from './class-view.ts';
import type { ComponentKind } from './definitions.ts';
import type { Kind, Overlay } from './overlay.ts';
import type { Problems } from './problems.ts';
import type { Settings } from './settings.ts';

/** What describing any class needs. */
export interface Surroundings {
  readonly settings: Settings;
  readonly config: Config;
  /** `beanery.components` in the configuration. */
  readonly overlay: Overlay;
  readonly problems: Problems;
}

/** The class that is being described. */
export interface Subject extends Surroundings {
  readonly view: ClassView;
  readonly name: string;
  readonly kind: ComponentKind;
}

/** The subject's setting under `beanery.components.NAME`. */
export function configured<T>({ overlay, name }: Subject, key: string, kind: Kind<T>): T | undefined {
  return overlay.isEmpty ? undefined : overlay.read(`${name}.${key}`, kind);
}
