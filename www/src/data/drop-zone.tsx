// The whole page takes dropped files.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { useAppContext } from "../workspace/context";

export function DropZone(): JSX.Element | null {
  const { open, workspace } = useAppContext();
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") open([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, onDrag, { signal: listening.signal });
    return () => listening.abort();
  }, [workspace]);
  return isOver ? <div class="drop-zone">Drop to open</div> : null;
}
