// EPANET, through epanet-js, as the oracle of the network tests and the baseline of the benchmark.
//   node epanet.cjs results ACCURACY FILE...   prints a line of JSON for each file, in SI units
//   node epanet.cjs time ACCURACY REPEATS FILE prints the least processor time of the hydraulics, in ms
//   node epanet.cjs flows-2.2 0 FILE...        prints each link's first flow in the file's units, by EPANET 2.2
// An accuracy of 0 keeps the file's own.
const fs = require("fs");
const { Workspace, Project, Option, CountType, NodeProperty, LinkProperty, NodeType, LinkType, TimeParameter } = require("epanet-js");

const gallon = 3.785411784e-3, cubicFoot = 0.3048 ** 3, day = 86400;
const flowUnits = [cubicFoot, gallon / 60, 1e6 * gallon / day, 4546.09 / day, 43560 * cubicFoot / day, 1e-3, 1e-3 / 60, 1000 / day, 1 / 3600, 1 / day, 1];

// epanet-js prints each of EPANET's warnings.
console.warn = () => {};

function open(workspace, path, accuracy) {
  const project = new Project(workspace);
  workspace.writeFile("net.inp", fs.readFileSync(path));
  project.open("net.inp", "net.rpt", "net.out");
  project.setStatusReport(0);
  if (accuracy > 0) {
    project.setOption(Option.Accuracy, accuracy);
    project.setOption(Option.Trials, 1000);
  }
  return project;
}

function isAt(project, tank, limit) {
  const [head, elevation, level] = [NodeProperty.Head, NodeProperty.Elevation, limit].map(key => project.getNodeValue(tank, key));
  return Math.abs(head - elevation - level) < 1e-9;
}

// A rounding error can leave a tank a hair short of its limit, and EPANET then goes on filling or draining it without any change of level.
function passesLimit(project, tank) {
  const inflow = project.getNodeValue(tank, NodeProperty.Demand);
  return inflow < -1e-6 ? isAt(project, tank, NodeProperty.MinLevel)
    : inflow > 1e-6 && isAt(project, tank, NodeProperty.MaxLevel) && !project.getNodeValue(tank, NodeProperty.CanOverFlow);
}

function results(project, accuracy) {
  const units = project.getFlowUnits(), length = units < 5 ? 0.3048 : 1;
  const [step, start, duration] = [TimeParameter.ReportStep, TimeParameter.ReportStart, TimeParameter.Duration].map(key => project.getTimeParameter(key));
  const ids = (kind, id) => Array.from({ length: project.getCount(kind) }, (_, i) => id(i + 1));
  const nodes = ids(CountType.NodeCount, i => project.getNodeId(i)), links = ids(CountType.LinkCount, i => project.getLinkId(i));
  const pumps = links.map((_, k) => k + 1).filter(k => project.getLinkType(k) === LinkType.Pump);
  const tanks = nodes.map((_, i) => i + 1).filter(i => project.getNodeType(i) === NodeType.Tank);
  const hasQuality = project.getQualityType().qualType > 0;
  const out = { converged: true, conserves: true, ends_full: false, times_s: [], nodes: {}, links: {}, energy_kwh: 0 };
  const keep = (group, names, key, values, unit) => names.forEach((id, i) => ((group[id] ??= {})[key] ??= []).push(values[i] * unit));
  const reported = time => time >= start && time <= duration && (time - start) % step === 0;

  project.openH();
  project.initH(1);
  for (let stepS = 1; stepS > 0;) {
    const time = project.runH();
    out.converged &&= project.getStatistic(1) <= accuracy && project.getStatistic(0) <= 1000;
    out.conserves &&= !tanks.some(i => passesLimit(project, i));
    out.ends_full = tanks.some(i => isAt(project, i, NodeProperty.MaxLevel) && project.getNodeValue(i, NodeProperty.MixModel) >= 2);
    if (reported(time)) {
      out.times_s.push(time);
      keep(out.nodes, nodes, "head_m", project.getNodeValues(NodeProperty.Head), length);
      keep(out.links, links, "flow_m3s", project.getLinkValues(LinkProperty.Flow), flowUnits[units]);
    }
    const powerKw = pumps.reduce((sum, k) => sum + project.getLinkValue(k, LinkProperty.Energy), 0);
    stepS = project.nextH();
    out.energy_kwh += powerKw * (duration === 0 ? 1 : stepS / 3600);
  }
  project.closeH();

  if (hasQuality) {
    project.openQ();
    project.initQ(0);
    do {
      if (reported(project.runQ())) keep(out.nodes, nodes, "quality", project.getNodeValues(NodeProperty.Quality), 1);
    } while (project.nextQ() > 0);
    project.closeQ();
  }
  return out;
}

function solveMs(project) {
  const start = process.cpuUsage();
  project.openH();
  project.initH(10);
  do project.runH(); while (project.nextH() > 0);
  project.closeH();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

function firstFlowsBy22(path) {
  const old = require("epanet-js-2.2"), workspace = new old.Workspace(), project = new old.Project(workspace), flows = {};
  workspace.writeFile("net.inp", fs.readFileSync(path));
  try {
    project.open("net.inp", "net.rpt", "net.out");
    project.openH();
    project.initH(0);
    project.runH();
    for (let k = 1; k <= project.getCount(old.CountType.LinkCount); k++) flows[project.getLinkId(k)] = project.getLinkValue(k, old.LinkProperty.Flow);
    return { flows };
  } catch (error) {
    return { error: error.message };
  }
}

async function main([mode, accuracy, ...rest]) {
  if (mode === "flows-2.2") {
    rest.forEach(path => console.log(JSON.stringify(firstFlowsBy22(path))));
    return;
  }
  const workspace = new Workspace();
  await workspace.loadModule();
  if (mode === "time") {
    const project = open(workspace, rest[1], +accuracy);
    project.setReport("MESSAGES NO");
    console.log(Math.min(...Array.from({ length: +rest[0] }, () => solveMs(project))));
    return;
  }
  for (const path of rest) {
    try {
      const project = open(workspace, path, +accuracy);
      console.log(JSON.stringify(results(project, +accuracy)));
      project.close();
    } catch (error) {
      console.log(JSON.stringify({ converged: false, error: error.message }));
    }
  }
}

main(process.argv.slice(2));
