import { tokens } from "@fluentui/react-components";
import { plot, type PlotOptions } from "@observablehq/plot";
import { type ReactNode, useLayoutEffect, useRef, useState } from "react";

/** A plot as wide as the pane. It is drawn again whenever `options` is a new object. */
export function Chart({ options }: { options: PlotOptions & { height: number } }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(contentRect.width));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (width === 0) return undefined;
    const drawing = plot({ ...options, width, style: { fontFamily: tokens.fontFamilyBase, fontSize: "11px" } });
    frame.current?.append(drawing);
    return () => drawing.remove();
  }, [options, width]);

  return <div ref={frame} style={{ height: options.height }} />;
}
