/** The two panes: side by side with a divider, or one at a time on a narrow screen. */

import { byId } from "./page";

const PANES = ["grammar", "workbench"] as const;
const [LEAST_PERCENT, MOST_PERCENT, STEP_PERCENT] = [20, 80, 5];

export function showPane(shown: (typeof PANES)[number]): void {
  document.body.dataset.pane = shown;
  for (const pane of PANES) byId(`show-${pane}`).ariaPressed = String(pane === shown);
}

export function registerPanes(): void {
  for (const pane of PANES) byId(`show-${pane}`).onclick = () => showPane(pane);

  const divider = byId("divider");
  const moveTo = (wanted: number) => {
    const percent = Math.min(Math.max(wanted, LEAST_PERCENT), MOST_PERCENT);
    divider.ariaValueNow = String(Math.round(percent));
    byId("main").style.setProperty("--split", `${percent}%`);
  };
  divider.onpointerdown = (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = ({ pointerId, clientX }) => {
    if (divider.hasPointerCapture(pointerId)) moveTo((100 * clientX) / innerWidth);
  };
  divider.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -STEP_PERCENT, ArrowRight: STEP_PERCENT }[key];
    if (step) moveTo(Number(divider.ariaValueNow) + step);
  };
}
