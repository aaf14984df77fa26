import { type ReactNode, useEffect, useRef } from "react";
import { Warning } from "./action";
import { useLayout } from "./layout";

interface ResultSectionProps {
  readonly label?: string;
  /** It scrolls into view at first, and whenever this changes. */
  readonly run?: number;
  readonly isStale: boolean;
  readonly children: ReactNode;
}

export function ResultSection({ label = "Result", run, isStale, children }: ResultSectionProps): ReactNode {
  const layout = useLayout();
  const section = useRef<HTMLElement>(null);
  useEffect(() => void section.current?.scrollIntoView({ block: "start" }), [run]);
  return (
    // The margin keeps the button and the progress bar in view.
    <section ref={section} aria-label={label} className={layout.stack} style={{ scrollMarginTop: 96 }}>
      {isStale && <Warning>The inputs have changed since this run. Run again.</Warning>}
      {children}
    </section>
  );
}
