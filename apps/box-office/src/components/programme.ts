import { Clock, Inject, PostConstruct, Singleton, Value } from 'beanery';
import { Timeline } from '../timeline.ts';

/** Nothing depends on this singleton, and yet no timer fires and no message flows until it is ready. */
@Singleton
export class Programme {
  @Inject(Clock) private clock!: Clock;
  @Inject(Timeline) private timeline!: Timeline;
  @Value('programme.loadTime', { type: 'duration', default: 0 }) private loadTime!: number;

  @PostConstruct
  async load() {
    if (this.loadTime === 0) return;
    this.timeline.note('start', `the programme takes ${this.loadTime / 1000} s to load`);
    await this.clock.sleep(this.loadTime);
    this.timeline.note('ready', 'the programme has loaded');
  }
}
