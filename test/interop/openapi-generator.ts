// openapi-generator's Java client with `withXml`. Its XML ApiClient needs jackson-databind-nullable,
// which Debian lacks, so the generated models go through JAXB.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support/scratch.js';
import { here, tool } from './tools.js';

const JAR = here('npm/node_modules/@openapitools/openapi-generator-cli/bin/openapi-generator.jar');
// The generator's jar has the annotations that its models import.
const LIBRARIES = ['gson', 'jaxb-api', 'jaxb-runtime']
  .map((name) => `/usr/share/java/${name}.jar`)
  .concat(JAR);
const PACKAGES = 'default-jdk-headless, libjaxb-java and libgoogle-gson-java';
const java = tool('java', PACKAGES);
const javac = tool('javac', PACKAGES);
const QUICK_START = '-XX:TieredStopAtLevel=1';

export async function generateClient(document) {
  const folder = scratch({ 'openapi.json': JSON.stringify(document) });
  await java(
    [
      ...[QUICK_START, '-Dmodels', '-Dapis', '-Dlog.level=error', '-jar', JAR],
      ...'generate -g java -i openapi.json'.split(' '),
      ...['-p', 'withXml=true,dateLibrary=legacy,hideGenerationTimestamp=true'],
      // JAXB has no mapping for the date classes that it would choose.
      ...['--type-mappings', 'DateTime=String,date=String'],
    ],
    folder,
  );
  const sources = (name) => {
    const parent = join(folder, 'src/main/java/org/openapitools/client', name);
    return readdirSync(parent).map((file) => join(parent, file));
  };
  const classPath = ['classes', ...LIBRARIES].join(':');
  const compile = async (files: string[]) => {
    const options = [`-J${QUICK_START}`, '-proc:none', '-Xmaxerrs', '9999', '-encoding', 'utf8'];
    try {
      await javac([...options, '-cp', classPath, '-d', 'classes', ...files], folder);
    } catch (error) {
      // For a union it names a class that it does not write. The other models are still of use.
      const rest = files.filter((file) => !error.message.includes(`\n${file}:`));
      if (rest.length === files.length || rest[0] !== files[0]) throw error;
      await compile(rest);
    }
  };
  await compile([here('ModelClient.java'), ...sources('model')]);

  const apis = sources('api').map((file) => readFileSync(file, 'utf8'));
  return {
    /** The types of an operation's reply and of its first parameter, in the generated API. */
    typesOf({ operationId }) {
      const method = new RegExp(`public (\\S+) ${operationId.replaceAll('_', '')}\\((\\w*)`, 'i');
      const [, reply, body] = method.exec(apis.join());
      return { reply, body };
    },
    /** Reads each `from` into its `type`, writes that out, and posts it to `to`. */
    async run(trips: { type: string; from: string; to?: string }[]) {
      const args = trips.flatMap(({ type, from, to = '-' }) => [type, from, to]);
      const printed = await java([QUICK_START, '-cp', classPath, 'ModelClient', ...args], folder);
      return printed
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
    },
  };
}
