import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

const BASE = "inline-flex shrink-0 items-center justify-center rounded-full transition-colors disabled:opacity-50";

const VARIANTS = {
  primary: "bg-accent text-on-accent enabled:hover:bg-accent/90",
  secondary: "border border-edge/60 text-accent enabled:hover:bg-accent-soft",
  quiet: "text-accent enabled:hover:bg-accent-soft",
  danger: "border border-edge/60 text-danger enabled:hover:bg-danger-soft",
};

interface ButtonProps extends ComponentProps<"button"> {
  variant?: keyof typeof VARIANTS;
  small?: boolean;
  icon?: LucideIcon;
}

export function Button({
  variant = "secondary",
  small,
  icon: Icon,
  className = "",
  children,
  ...rest
}: ButtonProps): ReactNode {
  const size = small ? "min-h-7 gap-1 px-2.5 text-xs" : "min-h-8 gap-1.5 px-4";
  return (
    <button
      type="button"
      className={`${BASE} max-w-full font-medium ${size} ${VARIANTS[variant]} ${className}`}
      {...rest}
    >
      {Icon && <Icon className="size-3.5" />}
      {children}
    </button>
  );
}

interface IconButtonProps extends Omit<ComponentProps<"button">, "children"> {
  icon: LucideIcon;
  label: string;
}

export function IconButton({ icon: Icon, label, className = "", ...rest }: IconButtonProps): ReactNode {
  const look = "size-7 text-muted enabled:hover:bg-hover enabled:hover:text-ink";
  return (
    <button type="button" aria-label={label} title={label} className={`${BASE} ${look} ${className}`} {...rest}>
      <Icon />
    </button>
  );
}

/** The last row of a form. */
export function SaveOrCancel({ onCancel }: { onCancel(): void }): ReactNode {
  return (
    <div className="flex gap-2">
      <Button type="submit" variant="primary">
        Save
      </Button>
      <Button onClick={onCancel}>Cancel</Button>
    </div>
  );
}
