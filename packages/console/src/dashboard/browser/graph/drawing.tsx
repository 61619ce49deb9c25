import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { visible } from '../format.ts';
import { linkTo } from '../route.ts';
import type { Excerpt } from './excerpt.ts';
import { BOX, layOut } from './layout.ts';

const NAME_LENGTH = 16;

export function Drawing({ excerpt, chosen }: { excerpt: Excerpt; chosen: number | undefined }) {
  const { width, height, boxes, lines } = useMemo(() => layOut(excerpt), [excerpt]);
  const [fitted, setFitted] = useState(false);
  const [overflows, setOverflows] = useState(false);
  const frame = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const { current } = frame;
    const box = boxes.find(({ component }) => component.order === chosen);
    if (!box || fitted) return;
    current!.scrollTo(box.x + (BOX.width - current!.clientWidth) / 2, box.y + (BOX.height - current!.clientHeight) / 2);
  }, [boxes, chosen, fitted]);

  useLayoutEffect(() => {
    const current = frame.current!;
    const observer = new ResizeObserver(() =>
      setOverflows(width > current.offsetWidth || height > current.offsetHeight + 1),
    );
    observer.observe(current);
    return () => observer.disconnect();
  }, [width, height]);

  const touchesChosen = ({ from, to }: { from: number; to: number }) => from === chosen || to === chosen;
  return (
    <div class="drawing">
      {(overflows || fitted) && (
        <button aria-pressed={fitted} onClick={() => setFitted(!fitted)}>
          Fit
        </button>
      )}
      <div ref={frame} class={fitted ? 'frame fitted' : 'frame'}>
        <svg role="group" aria-label="Component graph" width={width} height={height} viewBox={`0 0 ${width} ${height}`}>
          <marker
            id="tip"
            viewBox="0 0 8 8"
            refX="8"
            refY="4"
            markerWidth="7"
            markerHeight="7"
            orient="auto"
            markerUnits="userSpaceOnUse"
          >
            <path d="M0 0 8 4 0 8z" />
          </marker>
          {lines.map((line) => (
            <path
              key={`${line.from}-${line.to}`}
              class={`edge ${line.lazy ? 'lazy' : ''} ${touchesChosen(line) ? 'chosen' : ''}`}
              d={line.path}
              marker-end="url(#tip)"
            />
          ))}
          {boxes.map(({ component: { order, name, kind }, x, y }) => (
            <a
              key={order}
              href={linkTo('components', { chosen: String(order) })}
              aria-label={`${order}. ${visible(name)}, ${kind}`}
              aria-current={order === chosen}
            >
              <g transform={`translate(${x} ${y})`}>
                <title>{visible(name)}</title>
                <rect {...BOX} rx="7" />
                <text class="name" x="12" y="20">
                  {shorten(visible(name))}
                </text>
                <text x="12" y="36">
                  {order} · {kind}
                </text>
              </g>
            </a>
          ))}
        </svg>
      </div>
    </div>
  );
}

/** Cut in the middle, since long names tend to differ at their ends. */
function shorten(name: string): string {
  const letters = [...name];
  if (letters.length <= NAME_LENGTH + 1) return name;
  return `${letters.slice(0, NAME_LENGTH / 2).join('')}…${letters.slice(-NAME_LENGTH / 2).join('')}`;
}
