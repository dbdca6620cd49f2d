import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

interface Project {
  sourceRoot?: string;
  compilerOptions?: {
    builder?: string | { type?: string };
    plugins?: (string | { name?: string })[];
  };
}

/** The compiler that runs the Swagger CLI plugin, if the working directory's project names it. */
export function pluginCompiler(): 'tsc' | 'swc' | undefined {
  try {
    const { sourceRoot = 'src', compilerOptions: { builder, plugins = [] } = {} } = JSON.parse(
      readFileSync('nest-cli.json', 'utf8'),
    ) as Project;
    const names = plugins.map((each) => (typeof each === 'string' ? each : each.name));
    if (!names.some((name) => name?.startsWith('@nestjs/swagger'))) return undefined;
    // `nest build -b swc` leaves no trace but the file that it generates.
    const isSwc =
      (typeof builder === 'string' ? builder : builder?.type) === 'swc' ||
      existsSync(join(sourceRoot, 'metadata.ts'));
    return isSwc ? 'swc' : 'tsc';
  } catch {
    // A deployed app has no such file, and a broken one is for the Nest CLI to report.
    return undefined;
  }
}
