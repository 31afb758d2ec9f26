import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { shorten } from "../format.js";
import type { Bar, Bars } from "./bars.js";
import { DAY, localText } from "./time.js";

const HEIGHT = 220;
const MIN_DRAG_PIXELS = 5;
const COLOURS = ["#0d9488", "#6366f1", "#d97706", "#db2777", "#0284c7", "#65a30d"];

interface PlotProps {
  bars: Bars;
  /** False if the times are times of day. */
  hasDates: boolean;
  timeZone: string;
  label: string;
  /** An end is left out if the drag reached it. */
  onZoom: (range: { from?: number; to?: number }) => void;
}

/** A stroke from each bar's low to its high, and a line through the last values that breaks at long pauses. */
function draw(plot: uPlot, bars: Bar[]): uPlot.Series.Paths {
  const gaps = bars.slice(1).map(({ time }, index) => time - bars[index]!.time);
  const usualGap = gaps.toSorted((a, b) => a - b)[gaps.length >> 1] ?? 0;
  const y = (value: number) => plot.valToPos(value, "y", true);
  const stroke = new Path2D();
  bars.forEach(({ time, low, high, last }, index) => {
    const x = plot.valToPos(time, "x", true);
    const isJoined = index > 0 && gaps[index - 1]! <= 10 * usualGap;
    if (isJoined) stroke.lineTo(x, y(last));
    stroke.moveTo(x, y(low) + 1);
    stroke.lineTo(x, y(high) - 1);
    stroke.moveTo(x, y(last));
  });
  return { stroke };
}

function optionsFor({ bars: { series, step }, hasDates, timeZone }: PlotProps, element: HTMLElement): uPlot.Options {
  const style = getComputedStyle(element);
  // The colours are looked up at each drawing, since the colour scheme can change.
  const rule = { stroke: () => style.getPropertyValue("--line"), width: 1 };
  const look = {
    stroke: () => style.getPropertyValue("--muted"),
    font: `12px ${style.fontFamily}`,
    grid: rule,
    ticks: rule,
  };
  const iso = (ms: number) => localText(ms, timeZone);
  const clockOf = (ms: number, width: number) => iso(ms).slice(11, width >= 60_000 ? 16 : width >= 1000 ? 19 : 23);
  function timeTicks(_: uPlot, ticks: number[], _axis: number, _space: number, width: number): string[] {
    const days = ticks.map((ms) => (hasDates ? iso(ms).slice(0, 10) : ""));
    if (hasDates && width >= DAY) return days;
    return ticks.map((ms, index) => `${clockOf(ms, width)}\n${days[index] === days[index - 1] ? "" : days[index]}`);
  }
  function valueRange(plot: uPlot) {
    const shown = series.flatMap(({ bars }, index) => (plot.series[index + 1]!.show ? bars : []));
    const [lows, highs] = [shown.map(({ low }) => low), shown.map(({ high }) => high)];
    return shown.length > 0 ? uPlot.rangeNum(Math.min(...lows), Math.max(...highs), 0.05, true) : [0, 1];
  }
  return {
    width: element.clientWidth,
    height: HEIGHT,
    ms: 1,
    padding: [10, 36, 0, 0],
    tzDate: (ms) => uPlot.tzDate(new Date(ms), timeZone),
    scales: { y: { range: (plot) => valueRange(plot) as uPlot.Range.MinMax } },
    cursor: { drag: { x: false, y: false, setScale: false } },
    axes: [
      { ...look, size: 44, space: 90, values: timeTicks },
      {
        ...look,
        values: (_, ticks) => ticks.map((tick) => tick.toLocaleString("en-US", { maximumSignificantDigits: 15 })),
        size: (_, labels: string[] | null) => 24 + 7 * Math.max(2, ...(labels ?? []).map(({ length }) => length)),
      },
    ],
    series: [
      {
        label: hasDates ? timeZone : " ",
        value: (_, ms) => (ms === null ? "" : `${hasDates ? iso(ms).slice(0, 10) : ""} ${clockOf(ms, step)}`),
      },
      ...series.map(({ name, bars }, index): uPlot.Series => ({
        label: name,
        stroke: COLOURS[index],
        width: 1.25,
        points: { show: bars.length < 30 },
        paths: (plot) => draw(plot, bars),
        value(plot, _last, _series, at) {
          const bar = bars.find(({ time }) => time === plot.data[0][at ?? -1]);
          return bar ? [...new Set([bar.low, bar.high].map(shorten))].join(" to ") : "";
        },
      })),
    ],
  };
}

/** The whole bars that lie between two times. Each end is a bar's edge within the rows, so a zoom can only narrow. */
function rangeBetween({ series, step }: Bars, start: number, end: number) {
  const times = [...new Set(series.flatMap(({ bars }) => bars.map(({ time }) => time)))].sort((a, b) => a - b);
  const [first, last] = [times.findIndex((time) => time + step > start), times.findLastIndex((time) => time <= end)];
  if (first > last) return {};
  const next = times[last + 1];
  // Days and months differ in length, so such a bar ends where the next begins.
  return {
    from: first > 0 ? times[first] : undefined,
    to: next === undefined || step >= DAY ? next : Math.min(next, times[last]! + step),
  };
}

export function Plot(props: PlotProps) {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>();
  const dragStart = useRef<number>();
  useLayoutEffect(() => {
    const element = holder.current!;
    const lines = props.bars.series.map(({ bars }) => [bars.map(({ time }) => time), bars.map(({ last }) => last)]);
    const made = new uPlot(optionsFor(props, element), uPlot.join(lines as uPlot.AlignedData[]), element);
    // New rows must not bring back a series that the reader has hidden.
    const hidden = plot.current?.series.filter(({ show }) => !show).map(({ label }) => label) ?? [];
    made.series.forEach(({ label }, index) => hidden.includes(label) && made.setSeries(index, { show: false }));
    plot.current = made;
    const redraw = () => made.setSize({ width: element.clientWidth, height: HEIGHT });
    const [observer, scheme] = [new ResizeObserver(redraw), matchMedia("(prefers-color-scheme: dark)")];
    observer.observe(element);
    scheme.addEventListener("change", redraw);
    return () => {
      observer.disconnect();
      scheme.removeEventListener("change", redraw);
      made.destroy();
    };
  }, [props.bars]);

  // uPlot's own dragging knows only the mouse.
  function drag(event: PointerEvent): void {
    const { over } = plot.current!;
    const x = Math.min(Math.max(event.clientX - over.getBoundingClientRect().left, 0), over.clientWidth);
    if (event.type === "pointerdown" && (event.target as Element).closest(".u-wrap")) dragStart.current = x;
    if (dragStart.current === undefined) return;
    const [left, right] = [Math.min(dragStart.current, x), Math.max(dragStart.current, x)];
    const isDrag = right - left >= MIN_DRAG_PIXELS;
    const isOver = event.type === "pointerup" || event.type === "pointercancel";
    if (isDrag && !isOver) holder.current!.setPointerCapture(event.pointerId);
    plot.current!.setSelect({ left, width: isOver ? 0 : right - left, top: 0, height: over.clientHeight });
    if (isOver) dragStart.current = undefined;
    if (!isDrag || event.type !== "pointerup") return;
    const start = left < MIN_DRAG_PIXELS ? -Infinity : plot.current!.posToVal(left, "x");
    const end = right > over.clientWidth - MIN_DRAG_PIXELS ? Infinity : plot.current!.posToVal(right, "x");
    const range = rangeBetween(props.bars, start, end);
    if ((range.from ?? range.to) !== undefined) props.onZoom(range);
  }
  const pointer = { onPointerDown: drag, onPointerMove: drag, onPointerUp: drag, onPointerCancel: drag };
  return <div class="chart" ref={holder} role="img" aria-label={props.label} {...pointer} />;
}
