import type { Token } from '../tokens.ts';
import { type Bare, type Decorator, decorator } from './annotations.ts';

/** Starts this component as early as its dependencies allow. */
export const Startup: Bare<[]> = decorator('Startup');

/** Starts these components before this one, and stops them after it. */
export const DependsOn: (...components: (Token | (() => Token))[]) => Decorator = decorator('DependsOn', {
  takesClass: true,
});

/** Runs after injection and before the instance's first call. It may be async. */
export const PostConstruct: Bare<[]> = decorator('PostConstruct');

/** Runs once every component is ready, before timers and delivery begin. */
export const OnDeployed: Bare<[]> = decorator('OnDeployed');

/** Runs first at stop, before work in flight is drained. */
export const OnStopping: Bare<[]> = decorator('OnStopping');

/** Runs before the instance is dropped, while what it depends on is still alive. */
export const PreDestroy: Bare<[]> = decorator('PreDestroy');
