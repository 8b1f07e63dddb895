// A region is some bytes that have one owner, such as a raster or a list.
//
// Every store names the region that it means to write: `store<u32>(into(list, at), index)`. The build
// refuses a store that does not. In the released kernels a region is only its first address, and
// naming it costs nothing. The checked build swaps this file for checked-region.ts.

export type Region = usize;

export function regionOf(start: usize, _bytes: usize): Region {
  return start;
}

/** For a sink that writes only scratch space. */
export function noRegion(): Region {
  return 0;
}

export function startOf(region: Region): usize {
  return region;
}

/** A smaller region inside another. */
export function partOf(_whole: Region, start: usize, _bytes: usize): Region {
  return start;
}

/** The part of a region from an address to its end. */
export function restOf(_whole: Region, start: usize): Region {
  return start;
}

/** A store's address. */
export function into(_region: Region, address: usize): usize {
  return address;
}

/** The record at an address inside a region. */
export function recordAt<T>(_region: Region, address: usize): T {
  return changetype<T>(address);
}
