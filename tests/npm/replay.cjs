// Replays a day in EPANET, through epanet-js, to prove a schedule with a solver that did not find it.
//   node replay.cjs FILE.inp [SCHEDULE.json]   prints one line of JSON, in SI units
// With the JSON of `pumpctl schedule`, its pumps follow `on` by the hour, in place of their patterns. FILE must then
// have no other control of them, and an hourly pattern step. Without it, FILE runs as it is.
const fs = require("fs");
const { Workspace, Project, Option, CountType, NodeProperty, LinkProperty, NodeType, LinkType, TimeParameter } =
  require("epanet-js");

// epanet-js prints each of EPANET's warnings.
console.warn = () => {};

const indexes = count => Array.from({ length: count }, (_, i) => i + 1);

function impose(project, schedule) {
  for (const [id, { on }] of Object.entries(schedule.pumps)) {
    project.addPattern(`on-${id}`);
    const pattern = project.getPatternIndex(`on-${id}`);
    project.setPattern(pattern, on);
    project.setLinkValue(project.getLinkIndex(id), LinkProperty.LinkPattern, pattern);
  }
}

function price(project, pump, timeS) {
  const pattern = project.getLinkValue(pump, LinkProperty.PumpEPat) || project.getOption(Option.GlobalPattern);
  const [startS, stepS] = [TimeParameter.PatternStart, TimeParameter.PatternStep].map(k => project.getTimeParameter(k));
  const period = Math.floor((timeS + startS) / stepS);
  const factor = pattern ? project.getPatternValue(pattern, period % project.getPatternLength(pattern) + 1) : 1;
  return factor * (project.getLinkValue(pump, LinkProperty.PumpECost) || project.getOption(Option.GlobalPrice));
}

function replay(project) {
  const metres = project.getFlowUnits() < 5 ? 0.3048 : 1;
  const node = (i, key) => project.getNodeValue(i, key) * metres;
  const nodes = indexes(project.getCount(CountType.NodeCount)).map(i => ({
    i, id: project.getNodeId(i), isTank: project.getNodeType(i) === NodeType.Tank, least: Infinity, most: -Infinity,
  }));
  const pumps = indexes(project.getCount(CountType.LinkCount))
    .filter(k => project.getLinkType(k) === LinkType.Pump)
    .map(k => ({ k, id: project.getLinkId(k), runs: [] }));
  const out = { cost: 0, energy_kwh: 0, least_pressure_m: {}, tanks: {}, starts: {} };

  project.openH();
  project.initH(0);
  for (let stepS = 1; stepS > 0;) {
    const timeS = project.runH();
    for (const n of nodes) {
      n.last = node(n.i, NodeProperty.Head) - node(n.i, NodeProperty.Elevation);
      n.first ??= n.last;

      // A tank may begin at a limit.
      if (timeS > 0 || !n.isTank) [n.least, n.most] = [Math.min(n.least, n.last), Math.max(n.most, n.last)];
    }
    const powersKw = pumps.map(pump => project.getLinkValue(pump.k, LinkProperty.Energy));
    stepS = project.nextH();
    pumps.forEach((pump, p) => {
      if (stepS > 0) pump.runs.push(powersKw[p] > 0);
      out.energy_kwh += powersKw[p] * stepS / 3600;
      out.cost += powersKw[p] * stepS / 3600 * price(project, pump.k, timeS);
    });
  }

  for (const n of nodes) {
    out.least_pressure_m[n.id] = n.least;
    if (n.isTank) {
      out.tanks[n.id] = {
        above_bottom_m: n.least - node(n.i, NodeProperty.MinLevel),
        below_top_m: node(n.i, NodeProperty.MaxLevel) - n.most,
        rise_m: n.last - n.first,
      };
    }
  }
  for (const { id, runs } of pumps) out.starts[id] = runs.filter((on, step) => on && !runs.at(step - 1)).length;
  return out;
}

async function main([path, schedulePath]) {
  const workspace = new Workspace();
  await workspace.loadModule();
  const project = new Project(workspace);
  workspace.writeFile("net.inp", fs.readFileSync(path));
  project.open("net.inp", "net.rpt", "net.out");
  if (schedulePath) impose(project, JSON.parse(fs.readFileSync(schedulePath)));
  console.log(JSON.stringify(replay(project)));
}

main(process.argv.slice(2));
