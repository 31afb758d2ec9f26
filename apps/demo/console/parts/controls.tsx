/** A value, or a value and the words for it. */
export type Option = string | [value: string, words: string];

interface ChoiceProps {
  label: string;
  /** Leaves the label to screen readers. */
  isBare?: boolean;
  value: string;
  options: Option[];
  onChange: (value: string) => void;
}

export function Choice({ label, isBare, value, options, onChange }: ChoiceProps) {
  const words = new Map(options.map((option) => (typeof option === "string" ? [option, option] : option)));
  // A link may hold a value that is not on offer, and the control must not show another.
  if (!words.has(value)) words.set(value, value);
  return (
    <label>
      {!isBare && label}
      <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {[...words].map(([option, text]) => (
          <option value={option}>{text}</option>
        ))}
      </select>
    </label>
  );
}

export function Chip({ text, onRemove }: { text: string; onRemove: () => void }) {
  return (
    <button class="chip" aria-label={`Remove ${text}`} onClick={onRemove}>
      {text} ✕
    </button>
  );
}

interface ButtonProps {
  isOff?: boolean;
  label?: string;
  onClick: () => void;
  children: string;
}

/** Unlike a disabled button, one that is off keeps the focus. */
export function Button({ isOff, label, onClick, children }: ButtonProps) {
  return (
    <button type="button" aria-disabled={isOff} aria-label={label} onClick={isOff ? undefined : onClick}>
      {children}
    </button>
  );
}
