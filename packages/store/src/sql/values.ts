/** On both databases a 64-bit integer is a number where that is exact, and a BigInt otherwise. */
export function narrow(integer: bigint): number | bigint {
  const number = Number(integer);
  return Number.isSafeInteger(number) ? number : integer;
}
