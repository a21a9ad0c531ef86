// Eclipse Tahu's codec, through sparkplug-payload, as the other end of the Sparkplug tests.
//   node sparkplug.cjs decode   reads a JSON list of payloads in base64, and prints them as JSON
//   node sparkplug.cjs encode   does the reverse
const fs = require("fs");
const codec = require("sparkplug-payload").get("spBv1.0");

const input = JSON.parse(fs.readFileSync(0, "utf8"));
const plain = function (key, value) {
  const original = this[key];
  return original?.low !== undefined ? original.toString() : original instanceof Uint8Array ? Buffer.from(original).toString("base64") : value;
};
const withBytes = metric => (metric.type === "Bytes" ? { ...metric, value: Buffer.from(metric.value, "base64") } : metric);
console.log(JSON.stringify(process.argv[2] === "decode"
  ? input.map(payload => codec.decodePayload(Buffer.from(payload, "base64")))
  : input.map(payload => codec.encodePayload({ ...payload, metrics: payload.metrics.map(withBytes) })), plain));
