/** Writes src/kernels/tables.ts: `npx tsx scripts/kernel-tables.ts`. A test holds that file to these functions. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

function sample(count: number, scale: number, curve: (index: number) => number): number[] {
  return Array.from({ length: count }, (_, index) => Math.round(curve(index) * scale));
}

function meanOverMaximum(share: number): number {
  const maximum = share < 0.5 ? 2 * Math.sqrt(share - share * share) : 1;
  return share === 0 ? 0.5 : (2 * share) / Math.acos(1 - 2 * share) / maximum;
}

export const TABLES = {
  ROOTS: { about: "√(i / 256) in Q22.", values: sample(257, 2 ** 22, (i) => Math.sqrt(i / 256)) },
  SINES: { about: "sin i° in Q30.", values: sample(91, 2 ** 30, (i) => Math.sin((i * Math.PI) / 180)) },
  LOGARITHMS: { about: "log₂(1 + i / 256) in Q22.", values: sample(257, 2 ** 22, (i) => Math.log2(1 + i / 256)) },
  EXPONENTIALS: { about: "2^(i / 256) in Q22.", values: sample(257, 2 ** 22, (i) => 2 ** (i / 256)) },
  MEAN_SHARES: {
    about: "Mean chip over maximum chip at a stepover of i / 512 of the diameter, in Q24. It ends just past 31/32.",
    values: sample(499, 2 ** 24, (i) => meanOverMaximum(i / 512)),
  },
};

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const file = fileURLToPath(new URL("../src/kernels/tables.ts", import.meta.url));
  const tables = Object.entries(TABLES).map(
    ([name, { about, values }]) => `/** ${about} */\nexport const ${name}: readonly number[] = [${values}];\n`,
  );
  writeFileSync(file, ["// Written by scripts/kernel-tables.ts.\n", ...tables].join("\n"));
  process.exitCode = spawnSync("npx", ["biome", "format", "--write", file], { stdio: "inherit" }).status ?? 1;
}
