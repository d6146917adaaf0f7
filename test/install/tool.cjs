// A small tool that uses a little of everything. Each way of installing presetry must run it.
const { from, loadConfig, loadConfigSync } = require('presetry');
const { runCommand } = require('presetry/cli');

module.exports = async function run() {
  const options = { name: 'example', sources: [from.search(), from.dotenv()] };
  const { config, explain } = loadConfigSync(options);
  const again = await loadConfig(options);
  const lines = ['db.host', 'rules.semi'].map((path) => explain(path).origins[0].line);
  return { config, again: again.config, lines, command: typeof runCommand };
};
