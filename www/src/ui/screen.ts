// What the screen has room for, and what it shows.
import type { RefObject } from "preact";
import { useEffect, useState } from "preact/hooks";

/** The width from which the style sheets put things side by side. */
const wide = matchMedia("(min-width: 800px)");

export function useIsWide(): boolean {
  const [isWide, setWide] = useState(wide.matches);
  useEffect(() => {
    const follow = (): void => setWide(wide.matches);
    wide.addEventListener("change", follow);
    return () => wide.removeEventListener("change", follow);
  }, []);
  return isWide;
}

/** Whether an element is on the screen, or has been since `subject` last changed. */
export function useIsSeen(element: RefObject<Element | null>, subject: string): boolean {
  const [seen, setSeen] = useState<string>();
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && setSeen(subject),
      { rootMargin: "200px" },
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [subject]);
  return seen === subject;
}
