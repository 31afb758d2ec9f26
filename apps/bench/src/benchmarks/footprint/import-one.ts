// Prints the milliseconds of CPU time that importing one package takes. It imports nothing else, which would warm it.
const before = process.cpuUsage();
const exported = (await import(process.argv[2]!)) as object;
const { user, system } = process.cpuUsage(before);
if (Object.keys(exported).length === 0) throw new Error(`${process.argv[2]} exports nothing`);
console.log((user + system) / 1000);

export {};
