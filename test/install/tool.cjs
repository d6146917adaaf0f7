// A small tool that uses a little of everything. Each way of installing presetry must run it.
const { from, loadConfig, loadConfigSync } = require('presetry');

module.exports = async function run() {
  const options = { name: 'example', sources: [from.search(), from.dotenv()] };
  const { config, explain } = loadConfigSync(options);
  const again = await loadConfig(options);
  return { config, again: again.config, line: explain('db.host').origins[0].line };
};
