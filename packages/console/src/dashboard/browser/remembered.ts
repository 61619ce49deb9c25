type Place = 'localStorage' | 'sessionStorage';

/** A value that outlives a reload where the browser allows it, and else lasts as long as the page. */
export function remembered(place: Place, key: string) {
  let value: string | undefined;
  try {
    value = window[place].getItem(key) ?? undefined;
  } catch {
    // Storage is switched off.
  }
  return {
    get: () => value,
    set(next: string) {
      value = next;
      try {
        window[place].setItem(key, next);
      } catch {
        // Storage is switched off or full.
      }
    },
  };
}
