import { type ComponentChildren, Fragment } from 'preact';
import { useState } from 'preact/hooks';
import { useSession } from '../session.ts';
import type { Paging } from '../use-view.ts';
import { Icon } from './icon.tsx';

export interface Column<Row> {
  title: string;
  /** `wide` columns share what room the others leave. */
  look?: 'wide' | 'number';
  cell(row: Row): ComponentChildren;
}

interface TableProps<Row> {
  label: string;
  rows: Row[];
  columns: Column<Row>[];
  keyOf(row: Row): string;
  actions?(row: Row): ComponentChildren;
  /** What a row shows once it is opened. */
  details?(row: Row): ComponentChildren;
}

/** On a narrow screen each row becomes a card, with the titles of the columns as its labels. */
export function Table<Row>({ label, rows, columns, keyOf, actions, details }: TableProps<Row>) {
  const { readOnly } = useSession();
  const [opened, setOpened] = useState<string>();
  const buttons = readOnly ? undefined : actions;
  return (
    <table aria-label={label} tabIndex={-1}>
      <thead>
        <tr>
          {columns.map(({ title, look }) => (
            <th key={title} scope="col" class={look}>
              {title}
            </th>
          ))}
          {buttons && <th scope="col" aria-label="Actions" />}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => {
          const key = keyOf(row);
          const open = key === opened;
          const opener = details && (
            <button
              class="quiet opener"
              aria-label="Details"
              aria-expanded={open}
              onClick={() => setOpened(open ? undefined : key)}
            >
              <Icon name="open" />
            </button>
          );
          return (
            <Fragment key={key}>
              <tr>
                {columns.map(({ title, look, cell }, index) => (
                  <td key={title} class={look} data-label={index > 0 ? title : undefined}>
                    <div class="cell">
                      {index === 0 && opener}
                      {cell(row)}
                    </div>
                  </td>
                ))}
                {buttons && (
                  <td>
                    <div class="buttons">{buttons(row)}</div>
                  </td>
                )}
              </tr>
              {open && (
                <tr class="details">
                  <td colSpan={columns.length + (buttons ? 1 : 0)}>{details!(row)}</td>
                </tr>
              )}
            </Fragment>
          );
        })}
      </tbody>
    </table>
  );
}

/** Its buttons are never `disabled`, which would drop the focus on the last page. */
export function Pager({ paging, next }: { paging: Paging; next: string | undefined }) {
  if (paging.number === 1 && next === undefined) return null;
  return (
    <nav class="pager" aria-label="Paging">
      <span class="muted">Page {paging.number}</span>
      <button aria-disabled={paging.number === 1} onClick={paging.back}>
        Previous
      </button>
      <button aria-disabled={next === undefined} onClick={() => next !== undefined && paging.forward(next)}>
        Next
      </button>
    </nav>
  );
}
