import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileClasses, DATA } from './command.js';
import { against, duration, median, table } from './measure.js';
import type { StartUpTimes } from './start-up-app.js';

const SCRIPT = fileURLToPath(new URL('./start-up-app.js', import.meta.url));
const ROUNDS = 5;

/** Each name is a route that takes and returns that class. */
const APPS: Record<string, string[]> = {
  'One route': ['Invoice'],
  'Ten routes, one class': Array<string>(10).fill('Invoice'),
  'Ten routes, ten classes': [
    'Invoice',
    'InvoiceLineType',
    'PartyType',
    'ItemType',
    'DeliveryType',
    'ShipmentType',
    'PaymentMeansType',
    'TaxTotalType',
    'AllowanceChargeType',
    'DocumentReferenceType',
  ],
};

/** A copy of the classes whose XML decorators do nothing. */
function withoutXml(module: URL): URL {
  const copy = new URL(module.href.replace(/js$/, 'plain.js'));
  const source = readFileSync(module, 'utf8').replace(
    /import \{(.*)\} from 'nestjs-xml';/,
    (_, names: string) => `const {${names}} = new Proxy({}, { get: () => () => () => {} });`,
  );
  writeFileSync(copy, source);
  return copy;
}

function start(kind: 'xml' | 'plain', module: URL, names: string[]): StartUpTimes {
  const output = execFileSync(process.execPath, [SCRIPT, kind, module.href, ...names]);
  return JSON.parse(String(output)) as StartUpTimes;
}

export async function startUp(): Promise<void> {
  if (!existsSync(DATA))
    return console.log("\nSkipping start-up: set CONFORMANCE_DATA to the folder of UBL's schemas.");
  const classes = await compileClasses([join(DATA, 'standards/ubl/maindoc/UBL-Invoice-2.1.xsd')]);
  const plainClasses = withoutXml(classes);

  const rows = Object.entries(APPS).map(([label, names]) => {
    const rounds = Array.from({ length: ROUNDS }, () => [
      start('plain', plainClasses, names),
      start('xml', classes, names),
    ]);
    const cells = (['process', 'app'] as const).flatMap((part) => {
      const [plain, ours] = [0, 1].map((at) => median(rounds.map((round) => round[at][part])));
      return [duration(plain), against(ours / plain, { atMost: 1.5 })];
    });
    return [label, ...cells];
  });
  table(
    "Start-up and createDocument on UBL's classes, in CPU time",
    ['App', 'Whole process, Swagger alone', 'With XML', 'After loading, Swagger alone', 'With XML'],
    rows,
  );
}
