#!/usr/bin/env node
// Stands in for nanoff, with its words, exit codes and traps. The board is the folder that this file is copied to:
// runtime.txt, assemblies.txt, and drive/ for I:\. fault.txt names what goes wrong, and calls.txt logs each command line.
// version.txt gives its version, and refusals.txt how many connections fail before each that succeeds.
const fs = require('node:fs');
const path = require('node:path');

const at = name => path.join(__dirname, name);
const read = name => fs.existsSync(at(name)) ? fs.readFileSync(at(name), 'utf8') : '';
const args = process.argv.slice(2);
const has = name => args.includes(name);
const value = name => args[args.indexOf(name) + 1];
const fault = read('fault.txt');
const say = text => fs.writeSync(1, text + '\r\n');
const version = read('version.txt') || '2.5.157';
const minimal = has('--verbosity') && value('--verbosity') === 'm';
const fail = (code, text) => { say(minimal ? `E${code}` : `Error E${code}: ${text}`); process.exit(code % 256); };

const flags = ['--update', '--masserase', '--nanodevice', '--devicedetails', '--deploy', '--fromarchive', '--suppressnanoffversioncheck'];
const options = ['--target', '--fwversion', '--serialport', '--image', '--archivepath', '--filedeployment', '--networkdeployment', '--verbosity'];

// A race in its debugger library loses connections at random.
function connect(code) {
  const refused = read('refused.txt').length;
  const refuses = refused < Number(read('refusals.txt'));
  fs.writeFileSync(at('refused.txt'), refuses ? 'x'.repeat(refused + 1) : '');
  if (refuses || !read('runtime.txt')) fail(code, 'Error connecting to nano device.');
}

function update() {
  // It moves the cursor, which throws when its output is redirected.
  if (!minimal || fault === 'no-loader') fail(4000, 'Error executing ESP32 serial command.');
  if (fault === 'download') fail(9007, "Can't download FW file.");
  if (has('--masserase')) ['drive', 'assemblies.txt'].forEach(name => fs.rmSync(at(name), { recursive: true, force: true }));
  if (fault !== 'old-runtime') fs.writeFileSync(at('runtime.txt'), `${value('--target')} ${value('--fwversion')}`);
}

function details() {
  const [target, version] = read('runtime.txt').split(' ');
  const checksum = fault === 'checksum' ? '445C7AF9' : '1549C856';
  ['HAL build info: nanoCLR running @ ESP32', `  Target:   ${target}`, '  Platform: ESP32', '', 'Firmware build Info:', `  CLR Version: ${version}`, '',
    'AppDomains:', '', 'Assemblies:', ...read('assemblies.txt').split('\n').filter(Boolean).map(line => `  ${line}`), '',
    'Native Assemblies:', `  mscorlib v100.5.0.24, checksum 0x${checksum}`].forEach(say);
}

// Through the ROM loader, the default address misses the deployment partition, and nothing says so.
function deploy() {
  const runs = has('--nanodevice') && fault !== 'not-deployed';
  fs.writeFileSync(at('assemblies.txt'), runs ? 'mscorlib, 1.17.11.0\n' + read('application.txt') : '');
  if (runs && fault !== 'silent') fs.writeFileSync(at('restarted'), '');
  say('Deploying managed application...OK');
}

// A file that fails does not change the exit code.
function files(job) {
  connect(2000);
  fs.mkdirSync(at('drive'), { recursive: true });
  fs.writeFileSync(at('job-folder.txt'), `${path.dirname(job)}\n${(fs.statSync(path.dirname(job)).mode & 0o777).toString(8)}`);
  for (const { SourceFilePath: source, DestinationFilePath: destination } of JSON.parse(fs.readFileSync(job, 'utf8')).Files) {
    const stored = at('drive/' + destination.replace(/^I:\\/, ''));
    const hit = destination.endsWith('settings.b');
    if (!source) {
      fs.rmSync(stored, { force: true });
    } else if (hit && fault === 'file-error') {
      say(`Deploying file ${source} to ${destination}...\r\nError deploying content file ${source} to ${destination}`);
    } else {
      if (!(hit && fault === 'file-lost')) fs.copyFileSync(source, stored);
      say(`Deploying file ${source} to ${destination}...OK`);
    }
  }
}

function network(job) {
  const client = JSON.parse(fs.readFileSync(job, 'utf8')).WirelessClient;
  if (fault === 'network') fail(2003, `Error executing file deployment on nano device. (${client.Password})`);
  fs.writeFileSync(at('network.json'), JSON.stringify(client));
  say('Updating network configuration...OK\r\nUpdating wireless configuration...OK');
}

fs.appendFileSync(at('calls.txt'), args.join(' ') + '\n');
if (has('--version')) { fs.writeSync(2, `nanoff ${version}+cd627aa\r\n`); process.exit(0); }
say(`.NET nanoFramework Firmware Flasher v${version}`);
if (args.some((arg, i) => !flags.includes(arg) && !options.includes(arg) && !options.includes(args[i - 1]))) fail(9000, 'Invalid or missing arguments.');
if (has('--nanodevice')) {
  // It returns here, without looking at any file or network deployment.
  if (has('--target')) fail(9000, 'Invalid or missing arguments. (Incompatible options combined with --nanodevice.)');
  connect(2001);
  if (has('--devicedetails')) details(); else if (has('--deploy')) deploy();
} else {
  if (has('--update')) update();
  if (has('--deploy')) deploy();
  if (has('--filedeployment')) files(value('--filedeployment'));
  if (has('--networkdeployment')) network(value('--networkdeployment'));
}
