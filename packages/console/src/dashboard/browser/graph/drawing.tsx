import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { visible } from '../format.ts';
import { linkTo } from '../route.ts';
import type { Excerpt } from './excerpt.ts';
import { layOut } from './layout.ts';

export function Drawing({ excerpt, chosen }: { excerpt: Excerpt; chosen: number | undefined }) {
  const { bounds, box, boxes, lines } = useMemo(() => layOut(excerpt), [excerpt]);
  const { left, top, width, height } = bounds;
  const [fitted, setFitted] = useState(false);
  const [overflows, setOverflows] = useState(false);
  const frame = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const current = frame.current!;
    const place = boxes.find(({ component }) => component.order === chosen);
    if (!place || fitted) return;
    current.scrollTo(
      place.x - left + (box.width - current.clientWidth) / 2,
      place.y - top + (box.height - current.clientHeight) / 2,
    );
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
      <div ref={frame} class={fitted ? 'frame fitted' : 'frame'}>
        <svg
          role="group"
          aria-label="Component graph"
          width={width}
          height={height}
          viewBox={`${left} ${top} ${width} ${height}`}
        >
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
          {boxes.map(({ component: { order, name, kind }, label, x, y }) => (
            <a
              key={order}
              href={linkTo('components', { chosen: String(order) })}
              aria-label={`${order}. ${visible(name)}, ${kind}`}
              aria-current={order === chosen}
            >
              <g transform={`translate(${x} ${y})`}>
                <title>{visible(name)}</title>
                <rect {...box} rx="7" />
                <text class="name" x="12" y="20">
                  {label}
                </text>
                <text x="12" y="36">
                  {order} · {kind}
                </text>
              </g>
            </a>
          ))}
        </svg>
      </div>
      <footer>
        <p class="muted">
          Numbers give the start order. An arrow leads to what needs a component; a dashed one is lazy.
          {!excerpt.whole && ' Choose a component to see what is around it.'}
        </p>
        {(overflows || fitted) && <button onClick={() => setFitted(!fitted)}>{fitted ? 'Actual size' : 'Fit'}</button>}
      </footer>
    </div>
  );
}
