import { visible } from '../format.ts';

interface SelectProps {
  label: string;
  value: string | undefined;
  /** Values with their names. */
  options: (readonly [string, string])[];
  /** The name of choosing nothing, if that is allowed. */
  any?: string;
  onChange(value: string | undefined): void;
}

export function Select({ label, value, options, any, onChange }: SelectProps) {
  // What is chosen stays on offer after the last of its rows has gone.
  const isOffered = value === undefined || options.some(([each]) => each === value);
  return (
    <select
      aria-label={label}
      value={value ?? ''}
      onChange={(event) => onChange(event.currentTarget.value || undefined)}
    >
      {any && <option value="">{any}</option>}
      {(isOffered ? options : [...options, [value, value] as const]).map(([each, name]) => (
        <option key={each} value={each}>
          {visible(name)}
        </option>
      ))}
    </select>
  );
}
