import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { shorten } from "../format.js";
import type { Bar, Bars } from "./bars.js";

const HEIGHT = 220;
const DAY = 86_400_000;
const COLOURS = ["#0d9488", "#6366f1", "#d97706", "#db2777", "#0284c7", "#65a30d"];

interface PlotProps {
  bars: Bars;
  /** False if the times are times of day. */
  hasDates: boolean;
  label: string;
  onZoom: (from: number, to: number) => void;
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

function optionsFor({ bars: { series, step }, hasDates, onZoom }: PlotProps, element: HTMLElement): uPlot.Options {
  const style = getComputedStyle(element);
  const rule = { stroke: style.getPropertyValue("--line"), width: 1 };
  const look = { stroke: style.getPropertyValue("--muted"), font: `12px ${style.fontFamily}`, grid: rule, ticks: rule };
  const iso = (ms: number) => new Date(ms).toISOString();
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
  function zoom(plot: uPlot): void {
    const { left, width } = plot.select;
    const [from, to] = [left, left + width].map((x) => plot.posToVal(x, "x") / step);
    if (width > 0) onZoom(Math.floor(from!) * step, Math.ceil(to!) * step);
  }
  return {
    width: element.clientWidth,
    height: HEIGHT,
    ms: 1,
    padding: [10, 36, 0, 0],
    tzDate: (ms) => uPlot.tzDate(new Date(ms), "Etc/UTC"),
    scales: { y: { range: (plot) => valueRange(plot) as uPlot.Range.MinMax } },
    cursor: { drag: { setScale: false, dist: 4 } },
    hooks: { setSelect: [zoom] },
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
        label: " ",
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

export function Plot(props: PlotProps) {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = holder.current!;
    const lines = props.bars.series.map(({ bars }) => [bars.map(({ time }) => time), bars.map(({ last }) => last)]);
    const plot = new uPlot(optionsFor(props, element), uPlot.join(lines as uPlot.AlignedData[]), element);
    const observer = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height: HEIGHT }));
    observer.observe(element);
    return () => {
      observer.disconnect();
      plot.destroy();
    };
  }, [props.bars]);
  return <div class="chart" ref={holder} role="img" aria-label={props.label} />;
}
