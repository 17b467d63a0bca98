// What a spec's circle entries mean.

export const MEASURES = ["diameter", "radius", "area"];

export const isPinned = (entry) => "x" in entry || "y" in entry;
export const idOf = (entry, index) => String(entry.id ?? index);

/** The radius of an entry, a keep-out or a round container, however it was given; NaN where it has none. */
export function radiusOf(item) {
  const radius = item.radius ?? (item.diameter === undefined ? Math.sqrt(item.area / Math.PI) : item.diameter / 2);
  return typeof radius === "number" ? radius : NaN;
}
