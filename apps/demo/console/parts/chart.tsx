import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import type { Series } from "./series.js";

const height = 230;
const colours = ["#0d9488", "#6366f1", "#d97706", "#db2777", "#0284c7", "#65a30d"];

function optionsFor({ axis, axisName, lines }: Series, element: HTMLElement): uPlot.Options {
  const style = getComputedStyle(element);
  const rule = { stroke: style.getPropertyValue("--line"), width: 1 };
  const look = { stroke: style.getPropertyValue("--muted"), font: `12px ${style.fontFamily}`, grid: rule, ticks: rule };
  const toIso = (seconds: number) => new Date(seconds * 1000).toISOString();
  const formatX = (x: number) => {
    if (axis === "row") return String(x);
    return axis === "clock" ? toIso(x).slice(11, 23) : toIso(x).slice(0, 23).replace("T", " ");
  };
  const formatTick = (x: number, step: number) => {
    if (axis === "calendar" && step >= 86_400) return toIso(x).slice(0, 10);
    return toIso(x).slice(11, step >= 60 ? 16 : step >= 1 ? 19 : 23);
  };
  const timeTicks: uPlot.Axis.Values = (_, ticks, _axis, _space, step) => ticks.map((x) => formatTick(x, step));
  return {
    width: element.clientWidth,
    height,
    scales: { x: { time: axis !== "row" } },
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
    axes: [
      { ...look, size: 32, space: 100, ...(axis !== "row" && { values: timeTicks }) },
      { ...look, size: 72 },
    ],
    series: [
      { label: axisName, value: (_, x) => (x === null ? "--" : formatX(x)) },
      ...lines.map(({ name }, index) => ({ label: name, stroke: colours[index], width: 1.5, spanGaps: true })),
    ],
  };
}

export function Chart({ series, label }: { series: Series; label: string }) {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = holder.current!;
    const data = uPlot.join(series.lines.map(({ x, y }) => [x, y]));
    const plot = new uPlot(optionsFor(series, element), data, element);
    const observer = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height }));
    observer.observe(element);
    return () => {
      observer.disconnect();
      plot.destroy();
    };
  }, [series]);
  return <div class="chart" ref={holder} role="img" aria-label={label} />;
}
