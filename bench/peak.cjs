// Loaded before the command, to say how much memory that took.
process.on('exit', () => console.error(`peak ${process.resourceUsage().maxRSS}`));
