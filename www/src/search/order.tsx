// The choice of the hits' order, among the numbers and dates that they have.
import type { JSX } from "preact";
import { navigate } from "../route";
import type { Property } from "./details";

export function Order({ sort, properties }: { sort: string | undefined; properties: Property[] }): JSX.Element | null {
  const orders = properties
    .filter(({ scale }) => scale)
    .flatMap(({ path, label, scale }) => [
      { value: `${path} desc`, label: scale === "date" ? `${label}: latest first` : `Highest ${label}` },
      { value: path, label: scale === "date" ? `${label}: earliest first` : `Lowest ${label}` },
    ]);
  if (sort && !orders.some(({ value }) => value === sort)) orders.push({ value: sort, label: "As in the table" });
  if (orders.length === 0) return null;
  return (
    <select
      aria-label="Order of the hits"
      value={sort ?? ""}
      onChange={({ currentTarget }) => navigate({ sort: currentTarget.value || undefined, page: undefined })}
    >
      <option value="">Best match</option>
      {orders.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}
