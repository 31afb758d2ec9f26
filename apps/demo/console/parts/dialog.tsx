import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { formatInFull, formatShort } from "../format.js";

const MAX_CELL_CHARACTERS = 60;

interface DialogProps {
  title: string;
  /** Makes the dialog a question, which this button answers. */
  confirm?: { label: string; onClick: () => void };
  onClose: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, confirm, onClose, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current!.showModal(), []);
  function answer(event: MouseEvent, action?: () => void): void {
    // The second half of a double click that opened the dialog can land on one of its buttons.
    if (event.detail > 1) return;
    dialog.current!.close();
    action?.();
  }
  return (
    <dialog class="card" ref={dialog} aria-label={title} onClose={onClose}>
      <h2>{title}</h2>
      {children}
      <div class="bar end">
        <button onClick={answer}>{confirm ? "Cancel" : "Close"}</button>
        {confirm && (
          <button class="primary" onClick={(event) => answer(event, confirm.onClick)}>
            {confirm.label}
          </button>
        )}
      </div>
    </dialog>
  );
}

/** A value in a grid. One that is too long for its cell opens in full, and a number shows every digit on hover. */
export function Cell({ title, value }: { title: string; value: unknown }) {
  const [opened, setOpened] = useState<string>();
  const text = formatShort(value);
  if (typeof value === "number") return <span title={String(value)}>{text}</span>;
  const isCut = text.length > MAX_CELL_CHARACTERS || text.includes("\n");
  if (!isCut && (typeof value !== "object" || value === null)) return <>{text}</>;
  return (
    <>
      <button class="plain" title="Open in full" onClick={() => setOpened(formatInFull(value))}>
        {isCut ? `${text.slice(0, MAX_CELL_CHARACTERS)}…` : text}
      </button>
      {opened !== undefined && (
        <Dialog title={title} onClose={() => setOpened(undefined)}>
          <pre tabIndex={0}>{opened}</pre>
        </Dialog>
      )}
    </>
  );
}
