// region.ts as the checked build has it. A region knows its size, and whatever leaves it traps.

/** The first address is in the low half, and the number of bytes in the high half. */
export type Region = u64;

export function regionOf(start: usize, bytes: usize): Region {
  return ((<u64>bytes) << 32) | start;
}

export function noRegion(): Region {
  return 0;
}

export function startOf(region: Region): usize {
  return <usize>region;
}

function endOf(region: Region): u64 {
  return <u64>startOf(region) + (region >> 32);
}

/**
 * A trap has no message, so the stack trace shows this name instead.
 * @noinline
 */
function outsideItsRegion(): void {
  unreachable();
}

/** The build gives each use the store's constant offset, and the number of bytes that it writes. */
export function into(region: Region, address: usize, offset: usize, bytes: usize): usize {
  const first = <u64>address + offset;
  if (first < <u64>startOf(region) || first + bytes > endOf(region)) outsideItsRegion();
  return address;
}

export function partOf(whole: Region, start: usize, bytes: usize): Region {
  return regionOf(into(whole, start, 0, bytes), bytes);
}

export function restOf(whole: Region, start: usize): Region {
  return partOf(whole, start, <usize>endOf(whole) - start);
}

export function recordAt<T>(region: Region, address: usize): T {
  return changetype<T>(into(region, address, 0, changetype<T>(address).recordBytes));
}
